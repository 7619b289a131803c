package io.covey;

import io.covey.netty.internal.transport.Tls;
import java.util.Map;

/** A {@code dubbo://} port and its server. Immutable: each method returns a changed copy. */
public final class ProtocolConfig {
  private final Map<String, String> parameters;

  private ProtocolConfig(Map<String, String> parameters) {
    this.parameters = parameters;
  }

  /** Serves on this port; 0 is any free port, and -1 the first free one from 20880. */
  public static ProtocolConfig onPort(int port) {
    return new ProtocolConfig(Map.of("port", String.valueOf(port)));
  }

  static ProtocolConfig unset() {
    return new ProtocolConfig(Map.of());
  }

  /** The name by which a service can choose this port. */
  public ProtocolConfig id(String id) {
    return parameter("id", id);
  }

  /** The address to serve on and to register, in place of the application's. */
  public ProtocolConfig host(String host) {
    return parameter("host", host);
  }

  /** The most calls that run at once. The default is 200. */
  public ProtocolConfig threads(int threads) {
    return parameter("threads", String.valueOf(threads));
  }

  /** Whether it requires TLS. By default it does if the {@link SslConfig} has a server key. */
  public ProtocolConfig sslEnabled(boolean enabled) {
    return parameter(Tls.ENABLED.name(), String.valueOf(enabled));
  }

  /** Sets any other setting, such as {@code payload} or {@code heartbeat}. */
  public ProtocolConfig parameter(String key, String value) {
    return new ProtocolConfig(Parameters.with(parameters, key, Parameters.checked(key, value)));
  }

  Map<String, String> parameters(boolean encryptedByDefault) {
    boolean unsaid = parameters.getOrDefault(Tls.ENABLED.name(), "").isEmpty();
    return encryptedByDefault && unsaid ? sslEnabled(true).parameters : parameters;
  }
}
