package io.covey;

import io.covey.rpc.ConfigurationException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * TLS for an application's {@code dubbo://} connections. Immutable: each method returns a changed
 * copy. A path names a PEM file, or a resource after {@code classpath:}; keys are PKCS #8. All are
 * read by {@link Covey.Builder#build}.
 *
 * <p>With a server key, ports require TLS. With any client setting, all references use it.
 */
public final class SslConfig {
  private final Map<String, String> parameters;

  private SslConfig(Map<String, String> parameters) {
    this.parameters = parameters;
  }

  /** Has no settings yet, and so encrypts nothing. */
  public static SslConfig create() {
    return new SslConfig(Map.of());
  }

  /** What providers present. The password is null unless the key is encrypted. */
  public SslConfig serverKey(String chainPath, String keyPath, @Nullable String password) {
    return key("server", chainPath, keyPath, password);
  }

  /** Requires of each consumer a certificate that one of these has signed: mutual TLS. */
  public SslConfig serverTrust(String certificatesPath) {
    return path("server-trust-cert-collection-path", certificatesPath);
  }

  /** What consumers present when asked. The password is null unless the key is encrypted. */
  public SslConfig clientKey(String chainPath, String keyPath, @Nullable String password) {
    return key("client", chainPath, keyPath, password);
  }

  /** Who must have signed a provider's certificate. The default is the JVM's trust store. */
  public SslConfig clientTrust(String certificatesPath) {
    return path("client-trust-cert-collection-path", certificatesPath);
  }

  /**
   * Whether a provider's certificate must name the host that was dialled. By default it must only
   * if there is no {@link #clientTrust}.
   */
  public SslConfig clientVerifyHost(boolean verify) {
    return with("client-verify-host", String.valueOf(verify));
  }

  private SslConfig key(String side, String chainPath, String keyPath, @Nullable String password) {
    return path(side + "-key-cert-chain-path", chainPath)
        .path(side + "-private-key-path", keyPath)
        .with(side + "-key-password", password == null ? "" : password);
  }

  /** An empty path must not pass for none, which would leave connections open to anyone. */
  private SslConfig path(String key, String path) {
    if (path.isBlank()) {
      throw ConfigurationException.badValue(key, path, "the path of a PEM file");
    }
    return with(key, path.strip());
  }

  private SslConfig with(String key, String value) {
    var changed = new HashMap<>(parameters);
    changed.put(key, value);
    return new SslConfig(Map.copyOf(changed));
  }

  Map<String, String> parameters() {
    return parameters;
  }
}
