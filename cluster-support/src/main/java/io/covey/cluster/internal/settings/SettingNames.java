package io.covey.cluster.internal.settings;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Spelling;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Recognizes mistyped settings. Any parameter may be a label for rules to match, so an unknown one
 * is no error, and only one that nearly names a setting deserves a warning.
 */
public final class SettingNames {
  /** Too many everyday words are one letter away from a shorter name. */
  private static final int MIN_LENGTH = 6;

  /** Everyday labels that happen to be near a setting's name. */
  private static final Set<String> LABELS =
      Set.of("height", "versions", "clusters", "routes", "route");

  /** The settings that cannot differ by method, and so are not in {@link Settings#ALL}. */
  private static final String OTHERS =
      """
      subset failback.store failback.store.calls failback.store.first failback.store.bytes empty.protection
      version dubbo.tag dubbo.force.tag disabled register dynamic generic router
      service.filter reference.filter reference.interceptor provided.by provided-by
      heartbeat payload connect.timeout threads threadpool queues accepts iothreads ssl-enabled
      executor-management-mode backlog.bytes decoded.bytes serialize.allow serialize.check.status
      shutdown.wait register.mode register-mode service.discovery.migration service-discovery-migration
      admin.port admin.host admin.token
      """;

  private static final Set<String> KNOWN =
      Stream.concat(
              Settings.ALL.stream().map(Setting::name), Stream.of(OTHERS.strip().split("\\s+")))
          .filter(name -> name.length() >= MIN_LENGTH)
          .collect(Collectors.toUnmodifiableSet());

  private static final Set<String> OF_A_REGISTRY =
      Set.of(
          "backup",
          "timeout",
          "session",
          "username",
          "password",
          "namespace",
          "register",
          "subscribe",
          "preferred",
          "file.cache",
          "register.mode",
          "register-mode",
          "empty.protection",
          "ssl-enabled",
          "nacos.group");

  private SettingNames() {}

  /** The key that was probably meant, if this one of a registry looks like a typing error. */
  public static Optional<String> meantOnARegistry(String key) {
    return Spelling.nearest(key, OF_A_REGISTRY);
  }

  /**
   * The key that was probably meant, if this one looks like a typing error.
   *
   * @param methods the names that may stand before a setting, as in {@code find.timeout}
   */
  public static Optional<String> meantBy(String key, Collection<String> methods) {
    int dot = key.indexOf('.');
    if (dot == 0 || LABELS.contains(key) || KNOWN.contains(key)) {
      return Optional.empty();
    } else if (dot > 0 && methods.contains(key.substring(0, dot))) {
      return Spelling.nearest(key.substring(dot + 1), KNOWN)
          .map(name -> key.substring(0, dot + 1) + name);
    }
    return Spelling.nearest(key, KNOWN);
  }
}
