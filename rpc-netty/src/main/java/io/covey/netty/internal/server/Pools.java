package io.covey.netty.internal.server;

import io.covey.internal.Setting;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.transport.Transport;
import io.covey.rpc.URL;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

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

  private final Set<Workers> own = ConcurrentHashMap.newKeySet();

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
    own.add(workers);
    return workers;
  }

  void release(Workers workers) {
    if (own.remove(workers)) {
      workers.retire();
    }
  }

  /** Chooses by the service's name, since its group comes only after the arguments. */
  Workers forRequest(byte[] body, Hessian hessian, Exports exports) {
    if (own.isEmpty()) {
      return shared;
    }
    Workers chosen = null;
    for (Export namesake : exports.named(Request.serviceName(body, hessian))) {
      chosen = chosen == null || chosen == namesake.workers() ? namesake.workers() : sorting;
    }
    return chosen == null ? sorting : chosen;
  }

  void close() {
    shared.close();
    sorting.close();
    own.forEach(Workers::close);
  }
}
