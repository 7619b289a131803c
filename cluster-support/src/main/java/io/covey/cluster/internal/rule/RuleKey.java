package io.covey.cluster.internal.rule;

import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.internal.extension.Extensions;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The name of a rule's node, taken apart.
 *
 * @param subject an application, or {@code interface:version:group}
 */
public record RuleKey(String subject, Kind kind) {
  /** The kinds of rule, by the ending of their keys. */
  public enum Kind {
    CONDITION(".condition-router"),
    TAG(".tag-router"),
    CONFIGURATION(".configurators");

    private final String suffix;

    Kind(String suffix) {
      this.suffix = suffix;
    }
  }

  /** Empty unless it is a key that consumers or providers watch. */
  public static Optional<RuleKey> parse(String key) {
    for (Kind kind : Kind.values()) {
      if (key.endsWith(kind.suffix)) {
        String subject = key.substring(0, key.length() - kind.suffix.length());
        boolean watched =
            subject.matches("[^/:]+")
                || (kind != Kind.TAG && subject.matches("[^/:]+:[^/:]*:[^/:]*"));
        return watched ? Optional.of(new RuleKey(subject, kind)) : Optional.empty();
      }
    }
    return Optional.empty();
  }

  /** The key of the configuration rule of the service that this URL offers or asks for. */
  public static RuleKey configurationOf(URL service) {
    return new RuleKey(ConfigRules.nodeName(service), Kind.CONFIGURATION);
  }

  /** The service that it is for, or null if it is for an application. */
  public @Nullable URL service() {
    String[] parts = subject.split(":", -1);
    return parts.length == 1
        ? null
        : URL.of("service", "", 0, parts[0], Map.of("version", parts[1], "group", parts[2]));
  }

  /**
   * Reads a rule as consumers do, and also refuses mistakes that they would ignore.
   *
   * @return the text to store
   * @throws IllegalArgumentException saying what is wrong
   */
  public String check(String text, Extensions extensions) {
    switch (kind) {
      case CONDITION -> Condition.parseRule(text);
      case TAG -> {
        RuleYaml.of(RuleYaml.load(text)).required("tags");
        TagRule.parse(text);
      }
      case CONFIGURATION -> {
        Object loaded = RuleYaml.load(text);
        if (service() == null && loaded instanceof Map<?, ?>) {
          RuleYaml rule = RuleYaml.of(loaded);
          if (rule.text("scope", "").equals("application") && !rule.text("key").equals(subject)) {
            throw rule.bad("key", subject);
          }
        }
        items(text).forEach(item -> checkValues(item, extensions));
      }
    }
    return RuleYaml.tidy(text.replaceAll("\\r\\n?", "\n"));
  }

  private static void checkValues(ConfigItem item, Extensions extensions) {
    try {
      var unused =
          new SettingsResolver(
              withoutExtensions(URL.of("rule", "", 0, "", item.parameters())), extensions);
    } catch (ConfigurationException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /**
   * Removes {@code cluster} and {@code loadbalance} from the URL. They may name another
   * application's own extensions, which cannot be loaded here.
   */
  public static URL withoutExtensions(URL url) {
    var removed = new HashMap<String, String>();
    url.getParameters().keySet().stream()
        .filter(key -> key.matches("(.*\\.)?(cluster|loadbalance)"))
        .forEach(key -> removed.put(key, ""));
    return url.withParameters(removed);
  }

  /**
   * The entry that a provider would register under this rule. The text must have passed {@link
   * #check}.
   */
  public URL applyTo(URL provider, String text) {
    URL own = provider.withParameter("side", "provider");
    boolean watches =
        subject.equals(ConfigRules.nodeName(own))
            || subject.equals(own.getParameter("application"));
    return kind == Kind.CONFIGURATION && watches
        ? provider.withParameters(ConfigRules.overrides(own, items(text)).apply(own))
        : provider;
  }

  List<ConfigItem> items(String text) {
    URL service = service();
    return ConfigItem.parseRule(text, service == null ? null : service.getServiceKey());
  }

  @Override
  public String toString() {
    return subject + kind.suffix;
  }
}
