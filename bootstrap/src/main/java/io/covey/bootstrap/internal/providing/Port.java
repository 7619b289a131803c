package io.covey.bootstrap.internal.providing;

import io.covey.bootstrap.internal.addresses.Deployment;
import io.covey.bootstrap.internal.addresses.LocalHost;
import io.covey.bootstrap.internal.addresses.OwnUrls;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.protocol.Server;
import io.covey.internal.setting.Setting;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One configured port. It is bound by the first service that uses it. Not thread-safe. */
public final class Port {
  private static final String ALL_ADDRESSES = "0.0.0.0";
  private static final int DEFAULT_PORT = 20880;
  private static final int FIRST_FREE = -1;
  private static final int PORTS_TO_TRY = 1000;
  private static final Setting<Integer> PORT =
      Setting.number("port", DEFAULT_PORT, FIRST_FREE, 65535);

  /** Of a port's settings, those that consumers have no use for. */
  private static final Set<String> LOCAL_KEYS =
      Set.of(
          "id",
          "default",
          "host",
          "port",
          "threadpool",
          "threads",
          "queues",
          "accepts",
          "iothreads");

  private final URL settings;
  private final int wanted;
  private final String advertisedHost;
  private final Optional<Integer> advertisedPort;
  private final boolean bindsAsTold;
  private volatile @Nullable Server server;

  /**
   * Checks the settings but binds nothing.
   *
   * @param applicationHost the application's {@code host} setting, if it has one
   * @param ownAddress what to advertise when listening on all addresses
   */
  public Port(Map<String, String> parameters, @Nullable String applicationHost, String ownAddress) {
    this(parameters, applicationHost, ownAddress, Deployment.current());
  }

  public Port(
      Map<String, String> parameters,
      @Nullable String applicationHost,
      String ownAddress,
      Deployment deployment) {
    bindsAsTold = deployment.bindHost().isPresent();
    String configured = parameters.getOrDefault("host", "");
    String host =
        deployment
            .bindHost()
            .orElseGet(
                () ->
                    configured.isBlank()
                        ? Objects.requireNonNullElse(applicationHost, ALL_ADDRESSES)
                        : LocalHost.parse("host", configured));
    this.settings = OwnUrls.checked(URL.of("dubbo", host, 0, "", parameters));
    this.wanted = deployment.bindPort().orElse(PORT.from(settings));
    this.advertisedHost =
        deployment.advertisedHost().orElse(LocalHost.isWildcard(host) ? ownAddress : host);
    this.advertisedPort = deployment.advertisedPort();
  }

  /** Whether it has the same settings, but for those that only choose it. */
  boolean isLike(Port other) {
    Map<String, String> choice = Map.of("id", "", "default", "");
    return settings.withParameters(choice).equals(other.settings.withParameters(choice));
  }

  /** Whether it is open under the number that the other wants. */
  boolean occupies(Port other) {
    Server open = server;
    return open != null && open.port() == other.wanted;
  }

  URL settings() {
    return settings;
  }

  /** A service's URL on this port, with the port's settings where the service has none. */
  URL locate(URL service, int boundPort) {
    var advertised = new HashMap<>(settings.getParameters());
    advertised.keySet().removeAll(LOCAL_KEYS);
    advertised.putAll(service.getParameters());
    return URL.of(
        "dubbo", advertisedHost, advertisedPort.orElse(boundPort), service.getPath(), advertised);
  }

  Server bind(Protocol protocol) {
    if (server == null) {
      server = wanted == FIRST_FREE ? bindFirstFree(protocol) : listen(protocol, wanted);
    }
    return server;
  }

  private Server bindFirstFree(Protocol protocol) {
    for (int port = DEFAULT_PORT; ; port++) {
      try {
        return listen(protocol, port);
      } catch (ConfigurationException e) {
        if (!(e.getCause() instanceof IOException) || port == DEFAULT_PORT + PORTS_TO_TRY) {
          throw e;
        }
      }
    }
  }

  private Server listen(Protocol protocol, int port) {
    return protocol.listen(settings.withAddress(bindUrl().getHost(), port));
  }

  /** As in Dubbo, a {@code host} that is not this machine's is only advertised. */
  URL bindUrl() {
    boolean foreign = !bindsAsTold && LocalHost.isForeign(settings.getHost());
    return settings.withAddress(foreign ? ALL_ADDRESSES : settings.getHost(), Math.max(0, wanted));
  }

  /** Gives up the server, if there is one, for the caller to stop. */
  Optional<Server> release() {
    Optional<Server> released = Optional.ofNullable(server);
    server = null;
    return released;
  }

  /** Safe on any thread. */
  Optional<Server> bound() {
    return Optional.ofNullable(server);
  }
}
