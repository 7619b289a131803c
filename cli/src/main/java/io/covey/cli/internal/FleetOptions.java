package io.covey.cli.internal;

import io.covey.rpc.ConfigurationException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that say where a fleet is and how to get in. Every subcommand takes them. */
final class FleetOptions {
  private static final String TRUST = "ssl.client-trust-cert-collection-path";
  private static final String CERTIFICATE = "ssl.client-key-cert-chain-path";
  private static final String KEY = "ssl.client-private-key-path";
  private static final String PASSWORD = "ssl.client-key-password";
  private static final String VERIFY_HOST = "ssl.client-verify-host";
  private static final String PASSWORD_VARIABLE = "COVEY_TLS_KEY_PASSWORD";

  @Option(
      names = {"-r", "--registry"},
      scope = ScopeType.INHERIT,
      paramLabel = "ADDRESS",
      description =
          "Such as zookeeper://host:2181 or nacos://host:8848. The default is COVEY_REGISTRY.")
  private @Nullable String registry;

  @Option(
      names = "--config-center",
      scope = ScopeType.INHERIT,
      paramLabel = "ADDRESS",
      description =
          "Where the rules are. The default is COVEY_CONFIG_CENTER, or else the registry.")
  private @Nullable String configCenter;

  @Option(
      names = "--tls-trust",
      scope = ScopeType.INHERIT,
      paramLabel = "FILE",
      description = "Call providers with TLS, and trust the authorities in this PEM file.")
  private @Nullable String trust;

  @Option(
      names = "--tls-cert",
      scope = ScopeType.INHERIT,
      paramLabel = "FILE",
      description = "The certificate to present to providers.")
  private @Nullable String certificate;

  @Option(
      names = "--tls-key",
      scope = ScopeType.INHERIT,
      paramLabel = "FILE",
      description = "Its PKCS #8 key. The password, if it has one, is " + PASSWORD_VARIABLE + ".")
  private @Nullable String key;

  @Option(
      names = "--tls-verify-host",
      scope = ScopeType.INHERIT,
      description = "Require that a provider's certificate names its host.")
  private boolean verifyHost;

  private final Map<String, String> environment;

  FleetOptions(Map<String, String> environment) {
    this.environment = environment;
  }

  /** Empty if none was given. */
  String registry() {
    return orVariable(registry, "COVEY_REGISTRY");
  }

  /** Empty if none was given. */
  String configCenter() {
    return orVariable(configCenter, "COVEY_CONFIG_CENTER");
  }

  private String orVariable(@Nullable String option, String variable) {
    return (option == null ? environment.getOrDefault(variable, "") : option).strip();
  }

  /** As the settings of an application. */
  Map<String, String> tls() {
    var settings = new HashMap<String, @Nullable String>();
    settings.put(TRUST, trust);
    settings.put(CERTIFICATE, certificate);
    settings.put(KEY, key);
    settings.put(PASSWORD, key == null ? null : environment.get(PASSWORD_VARIABLE));
    settings.put(VERIFY_HOST, verifyHost ? "true" : null);
    var given = new HashMap<String, String>();
    settings.forEach(
        (name, value) -> {
          if (value != null && value.isBlank() && !name.equals(PASSWORD)) {
            // It would pass for no TLS at all, as when a script's variable is not set.
            throw ConfigurationException.badValue(name, value, "the path of a PEM file");
          } else if (value != null) {
            given.put(name, value);
          }
        });
    return given;
  }

  /** A message of the library, with this tool's options in place of an application's settings. */
  static String inTermsOfOptions(String message) {
    return message
        .replace(TRUST, "--tls-trust")
        .replace(CERTIFICATE, "--tls-cert")
        .replace(KEY, "--tls-key")
        .replace(PASSWORD, PASSWORD_VARIABLE);
  }
}
