package io.covey.netty.internal.server;

import io.covey.internal.protocol.Server;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.transport.Transport;
import io.covey.rpc.URL;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The workers of one port: those that its services share, and those that some have alone. */
final class Pools {
  private static final Logger log = LoggerFactory.getLogger(Pools.class);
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
  private final boolean virtual;
  private final Workers shared;

  /** Runs no service: it decodes the requests whose head does not tell whose they are. */
  private final Workers sorting;

  /** Each with the key of its service. */
  private final Map<Workers, String> own = new ConcurrentHashMap<>();

  private volatile boolean closed;

  Pools(URL port, Transport transport) {
    this.port = port;
    this.transport = transport;
    this.virtual = isVirtual(port);
    this.shared = virtual ? new VirtualWorkers(transport) : new PooledWorkers(port, transport);
    this.sorting = new PooledWorkers(URL.of("dubbo", "", 0, "", Map.of()), transport);
  }

  /** No value fails start-up, because applications that give any have always started. */
  private static boolean isVirtual(URL port) {
    String kind = port.getParameter("threadpool", "fixed").strip();
    int jdk = Runtime.version().feature();
    if (kind.equals("virtual") && jdk >= VirtualWorkers.FIRST_JDK) {
      return true;
    } else if (kind.equals("virtual")) {
      log.warn(
          "threadpool is virtual, which needs JDK {} or later, but this is JDK {}. Services run on a fixed pool instead, which threads sizes",
          VirtualWorkers.FIRST_JDK,
          jdk);
    } else if (!kind.equals("fixed")) {
      log.info(
          "threadpool is \"{}\"; expected fixed or virtual. Services run on a fixed pool, which threads sizes",
          Text.printable(kind));
    }
    return false;
  }

  /** The workers for a service. Its own have the port's settings where it gives none. */
  Workers acquire(URL service) {
    if (!ISOLATION.from(service) && !PooledWorkers.areSizedBy(service)) {
      return shared;
    }
    Workers workers =
        virtual && !PooledWorkers.areSizedBy(service)
            ? new VirtualWorkers(transport)
            : new PooledWorkers(port.withParameters(service.getParameters()), transport);
    own.put(workers, service.getServiceKey());
    return workers;
  }

  void release(Workers workers) {
    if (own.remove(workers) != null) {
      workers.retire();
    }
  }

  /** Chooses by the service's name, since its group comes only after the arguments. */
  Workers forRequest(Bytes body, Hessian hessian, ServedServices exports) {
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
