package io.covey.netty.internal.server;

import io.covey.internal.protocol.Server;
import io.covey.internal.setting.Setting;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.transport.Transport;
import io.covey.rpc.URL;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The workers of one port: those that its services share, and those that some have alone. */
final class Pools {
  private static final Setting<Boolean> ISOLATION =
      Setting.of(
          "executor-management-mode",
          false,
          "default or isolation",
          text ->
              switch (text) {
                case "isolation" -> true;
                case "default" -> false;
                default -> throw new IllegalArgumentException();
              });

  private final URL port;
  private final Transport transport;
  private final Workers shared;

  /** Runs no service: it decodes the requests whose head does not tell whose they are. */
  private final Workers sorting;

  /** Each with the key of its service. */
  private final Map<Workers, String> own = new ConcurrentHashMap<>();

  private volatile boolean closed;

  Pools(URL port, Transport transport) {
    this.port = port;
    this.transport = transport;
    this.shared = new Workers(port, transport);
    this.sorting = new Workers(URL.of("dubbo", "", 0, "", Map.of()), transport);
  }

  /** The workers for a service. Its own have the port's settings where it gives none. */
  Workers acquire(URL service) {
    if (!ISOLATION.from(service) && !Workers.areSizedBy(service)) {
      return shared;
    }
    var workers = new Workers(port.withParameters(service.getParameters()), transport);
    own.put(workers, service.getServiceKey());
    return workers;
  }

  void release(Workers workers) {
    if (own.remove(workers) != null) {
      workers.retire();
    }
  }

  /** Chooses by the service's name, since its group comes only after the arguments. */
  Workers forRequest(byte[] body, Hessian hessian, ServedServices exports) {
    if (own.isEmpty()) {
      return shared;
    }
    Workers chosen = null;
    for (ServedService namesake : exports.named(Request.serviceName(body, hessian))) {
      chosen = chosen == null || chosen == namesake.workers() ? namesake.workers() : sorting;
    }
    return chosen == null ? sorting : chosen;
  }

  List<Server.PoolUse> use() {
    Stream<Server.PoolUse> ofServices =
        own.entrySet().stream()
            .map(pool -> pool.getKey().use(pool.getValue()))
            .sorted(Comparator.comparing(Server.PoolUse::name));
    return closed ? List.of() : Stream.concat(Stream.of(shared.use("shared")), ofServices).toList();
  }

  void close() {
    closed = true;
    shared.close();
    sorting.close();
    own.keySet().forEach(Workers::close);
  }
}
