package io.covey.cluster.internal.directory;

import io.covey.rpc.URL;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Why a provider that is listed gets no calls at all. */
public enum Exclusion {
  FOREIGN("it does not speak dubbo://"),
  OFFLINE("the registry marks it as offline"),
  DISABLED("a rule or its own setting has disabled it");

  private static final Set<String> YES = Set.of("true", "yes", "on");

  private final String reason;

  Exclusion(String reason) {
    this.reason = reason;
  }

  /** Takes the provider's entry, and what the consumer's rules change for it. */
  public static Optional<Exclusion> of(URL provider, Map<String, String> overrides) {
    if (!provider.getProtocol().equals("dubbo")) {
      return Optional.of(FOREIGN);
    } else if ("false".equalsIgnoreCase(provider.getParameter("enabled"))) {
      return Optional.of(OFFLINE);
    }
    String disabled = overrides.getOrDefault("disabled", provider.getParameter("disabled", ""));
    return YES.contains(disabled.toLowerCase(Locale.ROOT))
        ? Optional.of(DISABLED)
        : Optional.empty();
  }

  String reason() {
    return reason;
  }
}
