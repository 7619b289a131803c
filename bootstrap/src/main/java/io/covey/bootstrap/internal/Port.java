package io.covey.bootstrap.internal;

import io.covey.internal.Setting;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.protocol.Server;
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
final class Port {
  private static final int DEFAULT_PORT = 20880;
  private static final int FIRST_FREE = -1;
  private static final int PORTS_TO_TRY = 1000;
  private static final Setting<Integer> PORT =
      Setting.number("port", DEFAULT_PORT, FIRST_FREE, 65535);

  /** Of a port's settings, those that consumers have no use for. */
  private static final Set<String> LOCAL_KEYS =
      Set.of("id", "default", "host", "port", "threads", "queues", "accepts", "iothreads");

  private final URL settings;
  private final int wanted;
  private final String advertisedHost;
  private @Nullable Server server;

  /**
   * Checks the settings but binds nothing.
   *
   * @param applicationHost the application's {@code host} setting, if it has one
   * @param ownAddress what to advertise when listening on all addresses
   */
  Port(Map<String, String> parameters, @Nullable String applicationHost, String ownAddress) {
    String host = parameters.getOrDefault("host", "");
    if (host.isEmpty()) {
      host = Objects.requireNonNullElse(applicationHost, "0.0.0.0");
    }
    this.settings = OwnUrls.checked(URL.of("dubbo", host, 0, "", parameters));
    this.wanted = PORT.from(settings);
    this.advertisedHost = host.equals("0.0.0.0") ? ownAddress : host;
  }

  URL settings() {
    return settings;
  }

  /** A service's URL on this port, with the port's settings where the service has none. */
  URL locate(URL service, int boundPort) {
    var advertised = new HashMap<>(settings.getParameters());
    advertised.keySet().removeAll(LOCAL_KEYS);
    advertised.putAll(service.getParameters());
    return URL.of("dubbo", advertisedHost, boundPort, service.getPath(), advertised);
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
    return protocol.listen(settings.withAddress(settings.getHost(), port));
  }

  /** Gives up the server, if there is one, for the caller to stop. */
  Optional<Server> release() {
    Optional<Server> released = Optional.ofNullable(server);
    server = null;
    return released;
  }
}
