package io.covey.bootstrap.internal.lifecycle;

import io.covey.cluster.internal.settings.SettingNames;
import io.covey.internal.text.Text;
import io.covey.rpc.URL;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns of settings that would silently do nothing, once for each key. Thread-safe. */
final class SettingsCheck {
  private static final Logger log = LoggerFactory.getLogger(SettingsCheck.class);
  private static final Set<String> ONLY_OF_THE_APPLICATION =
      Set.of(
          "serialize.allow", "serialize.check.status", "admin.port", "admin.host", "admin.token");

  /** Attributes of XML that are parameters under another name. */
  private static final Map<String, String> RENAMED =
      Map.of("filter", "filters(...)", "interceptor", "interceptors(...)");

  /** Every service inherits the mistakes of its defaults. */
  private final Set<String> warnedOf = ConcurrentHashMap.newKeySet();

  void ofApplication(Map<String, String> settings) {
    typingErrors("the application", settings, key -> SettingNames.meantBy(key, List.of()));
  }

  void ofRegistry(URL registry) {
    typingErrors(
        "the registry at " + registry.getAddress(),
        registry.getParameters(),
        SettingNames::meantOnARegistry);
  }

  /** For a service, a reference or a port. */
  void ofPart(String owner, Map<String, String> settings, Collection<String> methods) {
    typingErrors(owner, settings, key -> SettingNames.meantBy(key, methods));
    for (String key : settings.keySet()) {
      if (ONLY_OF_THE_APPLICATION.contains(key) && warnedOf.add(key)) {
        log.warn(
            "The parameter {} of {} has no effect; it counts only on the application", key, owner);
      } else if (RENAMED.containsKey(key) && warnedOf.add(key)) {
        log.warn(
            "The parameter {} of {} has no effect; use the builder's {}, or the attribute of that name",
            key,
            owner,
            RENAMED.get(key));
      }
    }
  }

  private void typingErrors(
      String owner, Map<String, String> settings, Function<String, Optional<String>> meantBy) {
    for (String key : settings.keySet()) {
      meantBy
          .apply(key)
          .filter(meant -> warnedOf.add(key))
          .ifPresent(
              meant ->
                  log.warn(
                      "The parameter {} of {} is no setting; did you mean {}?",
                      Text.printable(key),
                      owner,
                      meant));
    }
  }
}
