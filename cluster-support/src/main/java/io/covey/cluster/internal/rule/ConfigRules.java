package io.covey.cluster.internal.rule;

import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The dynamic configuration of one service or reference. Used on the control executor only. */
public final class ConfigRules {
  private final URL own;

  /** Weakest first: URLs in the old style, the application's rule, the service's rule. */
  private final List<WatchedRule<List<ConfigItem>>> sources;

  /** Starts watching; {@code onChange} runs on the control executor. */
  public ConfigRules(URL own, Registry registry, Executor control, Runnable onChange) {
    this.own = own;
    var source = new WatchedRule.Source(registry, control, onChange);
    this.sources =
        List.of(
            source.urls(own, Registry.Category.CONFIGURATORS, ConfigItem::parseLegacy),
            source.text(
                own.getParameter("application", "") + ".configurators",
                List.of(),
                text -> ConfigItem.parseRule(text, null)),
            source.text(
                nodeName(own) + ".configurators",
                List.of(),
                text -> ConfigItem.parseRule(text, own.getServiceKey())));
  }

  /**
   * The start of the node names of a service's rules: {@code interface:version:group}. Both colons
   * stay when parts are empty, as in {@code com.example.Orders::}.
   */
  static String nodeName(URL url) {
    return String.join(
        ":",
        url.getServiceInterface(),
        url.getParameter("version", ""),
        url.getParameter("group", ""));
  }

  public boolean isLoaded() {
    return sources.stream().allMatch(WatchedRule::isLoaded);
  }

  /**
   * Returns a function from a provider to the parameters that the current rules override for it.
   * Given null, the function returns the overrides that depend on no provider.
   */
  public Function<@Nullable URL, Map<String, String>> overrides() {
    List<ConfigItem> items =
        sources.stream()
            .flatMap(source -> source.value().stream().sorted(ConfigItem.WEAKEST_FIRST))
            .toList();
    return overrides(own, items);
  }

  static Function<@Nullable URL, Map<String, String>> overrides(URL own, List<ConfigItem> items) {
    if (items.isEmpty()) {
      return provider -> Map.of();
    }
    return provider -> {
      var target = new ConfigItem.Target(own, provider);
      var changes = new HashMap<String, String>();
      for (ConfigItem item : items) {
        if (item.appliesTo().test(target)) {
          item.parameters()
              .forEach(
                  (key, value) -> {
                    boolean present = changes.containsKey(key) || target.parameter(key) != null;
                    if (!item.onlyIfAbsent() || !present) {
                      changes.put(key, value);
                    }
                  });
        }
      }
      return Map.copyOf(changes);
    };
  }

  public void close() {
    sources.forEach(WatchedRule::cancel);
  }
}
