package io.covey.cluster.internal.settings;

import io.covey.cluster.Cluster;
import io.covey.cluster.LoadBalance;
import io.covey.internal.extension.Extensions;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides whose value of a setting wins. A value for the method beats a value for the interface. At
 * each of those levels, a rule beats the consumer, and the consumer beats the provider. An old
 * provider's {@code default.} value, such as {@code default.timeout}, comes last. Confined to one
 * thread at a time.
 */
public final class SettingsResolver {
  private static final Logger log = LoggerFactory.getLogger(SettingsResolver.class);
  private static final int MAX_REMEMBERED_WARNINGS = 100;
  private static final String OLD_DEFAULT = "default";
  private static final Map<String, Setting<?>> BY_NAME =
      Settings.ALL.stream().collect(Collectors.toUnmodifiableMap(Setting::name, s -> s));

  private final String service;
  private final Extensions extensions;
  private final Map<String, String> consumer;
  private final Set<String> warned = new HashSet<>();

  /** A parameter's key taken apart. The method is empty at interface level. */
  private record Key(String method, Setting<?> setting) {
    static @Nullable Key of(String key) {
      Setting<?> whole = BY_NAME.get(key);
      if (whole != null) {
        return new Key("", whole);
      }
      int dot = key.indexOf('.');
      Setting<?> ofMethod = dot <= 0 ? null : BY_NAME.get(key.substring(dot + 1));
      return ofMethod == null ? null : new Key(key.substring(0, dot), ofMethod);
    }
  }

  /**
   * Takes this application's own settings. All of them must be valid, whereas a bad value from a
   * provider or a rule is only logged.
   *
   * @throws ConfigurationException for the first bad value
   */
  public SettingsResolver(URL own, Extensions extensions) {
    this.service = own.getServiceKey();
    this.extensions = extensions;
    this.consumer = own.getParameters();
    consumer.forEach(
        (name, text) -> {
          Key key = Key.of(name);
          if (key != null) {
            parse(key.setting(), name, text);
          }
        });
  }

  /** The parameters of a provider that its consumers heed. Most providers have equal ones. */
  public static Map<String, String> offeredBy(URL provider) {
    var offered = new HashMap<String, String>();
    provider
        .getParameters()
        .forEach(
            (name, text) -> {
              Key key = Key.of(name);
              if (key != null && Settings.mayBeOffered(key.setting(), text)) {
                offered.put(name, text);
              }
            });
    return Map.copyOf(offered);
  }

  /**
   * Combines the settings of providers that may disagree. For each setting, the first offer that
   * has a value wins. There are two exceptions. A {@code mock} counts only if all offers have the
   * same one. A method is not idempotent if any provider in {@code ofWholeFleet} says so.
   */
  public static Map<String, String> agreed(
      List<Map<String, String>> offers, List<Map<String, String>> ofWholeFleet) {
    var agreed = new HashMap<String, String>();
    offers.forEach(offer -> offer.forEach(agreed::putIfAbsent));
    agreed
        .entrySet()
        .removeIf(
            e ->
                isKeyOf(Settings.MOCK, e.getKey())
                    && !offers.stream().allMatch(offer -> offer.entrySet().contains(e)));
    ofWholeFleet.stream()
        .flatMap(offer -> offer.entrySet().stream())
        .filter(e -> isKeyOf(Settings.IDEMPOTENT, e.getKey()) && Text.isOff(e.getValue()))
        .forEach(e -> agreed.put(e.getKey(), e.getValue()));
    return agreed;
  }

  private static boolean isKeyOf(Setting<?> setting, String name) {
    Key key = Key.of(name);
    return key != null && key.setting() == setting;
  }

  /**
   * A bad value from a provider or a rule is reported once, and the next strongest value is used.
   */
  public ServiceSettings resolve(Map<String, String> provider, Map<String, String> rule) {
    var byMethod = new HashMap<String, Map<Setting<?>, MethodSettings.Value>>();
    lay(provider, SetBy.PROVIDER, byMethod);
    lay(consumer, SetBy.CONSUMER, byMethod);
    lay(rule, SetBy.RULE, byMethod);

    var shared = new HashMap<Setting<?>, MethodSettings.Value>();
    for (String level : List.of(OLD_DEFAULT, "")) {
      shared.putAll(byMethod.getOrDefault(level, Map.of()));
      byMethod.remove(level);
    }
    var exceptions = new HashMap<String, MethodSettings>();
    byMethod.forEach(
        (method, values) -> {
          shared.forEach(values::putIfAbsent);
          exceptions.put(method, new MethodSettings(values, extensions));
        });
    return new ServiceSettings(new MethodSettings(shared, extensions), exceptions);
  }

  private void lay(
      Map<String, String> parameters,
      SetBy who,
      Map<String, Map<Setting<?>, MethodSettings.Value>> byMethod) {
    parameters.forEach(
        (name, text) -> {
          Key key = Key.of(name);
          if (key == null) {
            return;
          }
          try {
            boolean ofMethod = !key.method().isEmpty() && !key.method().equals(OLD_DEFAULT);
            var value =
                new MethodSettings.Value(parse(key.setting(), name, text), text, who, ofMethod);
            byMethod
                .computeIfAbsent(key.method(), unused -> new HashMap<>())
                .put(key.setting(), value);
          } catch (ConfigurationException e) {
            if (warned.size() < MAX_REMEMBERED_WARNINGS && warned.add(name + '=' + text)) {
              log.warn(
                  "Ignoring a setting from {} for {}: {}", who.words(), service, e.getMessage());
            }
          }
        });
  }

  private Object parse(Setting<?> setting, String name, String text) {
    if (setting == Settings.CLUSTER) {
      extensions.of(Cluster.class).get(name, text.strip());
    } else if (setting == Settings.LOADBALANCE) {
      extensions.of(LoadBalance.class).get(name, text.strip());
    }
    return setting.parse(name, text);
  }
}
