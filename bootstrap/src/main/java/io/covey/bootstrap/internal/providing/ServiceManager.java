package io.covey.bootstrap.internal.providing;

import io.covey.Snapshot;
import io.covey.bootstrap.internal.addresses.Additions;
import io.covey.bootstrap.internal.addresses.Choice;
import io.covey.bootstrap.internal.inprocess.InProcessInvoker;
import io.covey.bootstrap.internal.inprocess.LocalServices;
import io.covey.bootstrap.internal.observe.Observer;
import io.covey.bootstrap.internal.observe.SnapshotData;
import io.covey.bootstrap.internal.parts.ApplicationParts;
import io.covey.bootstrap.internal.registries.Registries;
import io.covey.cluster.internal.service.ServiceChain;
import io.covey.cluster.internal.service.ServiceLimits;
import io.covey.internal.call.Futures;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.extension.Extensions;
import io.covey.internal.layer.InFlightCalls;
import io.covey.internal.protocol.Server;
import io.covey.internal.reflect.ClassLoaders;
import io.covey.internal.setting.Setting;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The serving side of an application: its ports and its services. Thread-safe. */
public final class ServiceManager {
  private static final Logger log = LoggerFactory.getLogger(ServiceManager.class);
  private static final Setting<Integer> DELAY_MILLIS = Setting.number("delay", 0);
  private static final long UNREGISTER_WAIT_SECONDS = 2;
  private static final long OFFLINE_WAIT_SECONDS = 5;

  /**
   * The read-only event is for a whole port, so consumers learn from the registry alone that one
   * service leaves. They are taken to know once no call has come for this long.
   */
  private static final Duration QUIET = Duration.ofMillis(500);

  private final ApplicationParts parts;
  private final Duration shutdownWait;
  private final List<Port> configured;
  private final List<Port> ports;
  private final Additions<Port> additions = new Additions<>();
  private final Set<ServiceExport> exports = ConcurrentHashMap.newKeySet();
  private final KeepAlive keepAlive = new KeepAlive();
  private volatile boolean offline;

  public ServiceManager(ApplicationParts parts, List<Port> ports, Duration shutdownWait) {
    this.shutdownWait = shutdownWait;
    this.parts = parts;
    this.configured = ports;
    this.ports = new CopyOnWriteArrayList<>(ports);
  }

  /** Serves it, but does not register it. */
  public synchronized <T> ServiceExport export(
      ServiceDescriptor<T> service, T implementation, Map<String, String> settings) {
    URL described = parts.urls().provider(service, settings);
    LocalServices.Scope scope = LocalServices.scopeOf(described);
    UnaryOperator<Invoker<T>> observed = parts.observed(Observer.Stage.REQUEST, service, described);
    Extensions extensions = parts.environment().extensions();
    ClassLoader loader =
        ClassLoaders.around(
            implementation.getClass(),
            ClassLoaders.around(service.type(), extensions.classLoader()));
    String key = described.getServiceKey();
    var limits = new ServiceLimits(key, parts.environment().clock());
    Function<URL, Invoker<T>> invokers =
        url ->
            observed.apply(
                ServiceChain.around(
                    InProcessInvoker.of(service.type(), implementation, url),
                    extensions,
                    loader,
                    limits));
    Duration delay = Duration.ofMillis(Math.max(0, DELAY_MILLIS.from(described)));
    var export = new ServiceExport(this, key, parts.environment(), delay, limits);
    exports.add(export);
    try {
      if (scope == LocalServices.Scope.ANY || scope == LocalServices.Scope.REMOTE) {
        export.belongIn(parts.registries().forRegistering(settings.get("registry")));
        for (Port port : portsOf(settings.get("protocol"))) {
          Server server = port.bind(parts.protocol());
          URL url = port.locate(described, server.port());
          Registries.REGISTER.from(url);
          Invoker<T> invoker = export.calls().counting(invokers.apply(url));
          export.serveOnPort(url, server.export(service, invoker));
          parts.observers().forEach(observer -> observer.watchPort(server));
          log.info("Serving {} on {}", url.getServiceKey(), url.getAddress());
        }
        parts
            .observers()
            .forEach(observer -> observer.watchService(key, export.calls()::inFlight, limits));
        keepAlive.add(export);
      }
      if (scope == LocalServices.Scope.ANY || scope == LocalServices.Scope.LOCAL) {
        export.serveInProcess(parts.localServices().add(invokers.apply(described)));
      }
    } catch (RuntimeException e) {
      export.close();
      throw e;
    }
    return export;
  }

  /** Takes no lock of this, which is held for as long as stopping takes. */
  public List<Snapshot.Service> services() {
    return exports.stream()
        .map(ServiceExport::snapshot)
        .sorted(Comparator.comparing(Snapshot.Service::key))
        .toList();
  }

  /** Empty if every service is registered that belongs in a registry. */
  public String notReadyBecause() {
    return offline
        ? "it has been taken offline"
        : exports.stream()
            .map(ServiceExport::notReadyBecause)
            .filter(reason -> !reason.isEmpty())
            .sorted()
            .findFirst()
            .orElse("");
  }

  public boolean isOffline() {
    return offline;
  }

  /**
   * Takes all services out of the registries, those exported later too, or puts them back. They go
   * on serving whoever calls.
   *
   * @return whether the registries have confirmed it. If not, they get the change when they are
   *     back
   */
  public boolean setOffline(boolean wanted) {
    offline = wanted;
    log.info(
        wanted
            ? "Going offline: services leave the registries"
            : "Going online: services return to the registries");
    var changes =
        exports.stream().map(ServiceExport::followOffline).toArray(CompletableFuture<?>[]::new);
    try {
      CompletableFuture.allOf(changes).get(OFFLINE_WAIT_SECONDS, TimeUnit.SECONDS);
      return true;
    } catch (ExecutionException | TimeoutException | CancellationException unconfirmed) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /**
   * Waits, for up to {@code shutdown.wait}, until calls have ended and stopped coming. Returns
   * whether they have.
   */
  public boolean awaitQuiet() {
    long deadline = System.nanoTime() + shutdownWait.plus(QUIET).toNanos();
    long running =
        InFlightCalls.drain(exports.stream().map(ServiceExport::calls).toList(), QUIET, deadline);
    return running == 0 && System.nanoTime() - deadline < 0;
  }

  public List<Snapshot.Port> ports() {
    return ports.stream().flatMap(port -> port.bound().stream()).map(SnapshotData::port).toList();
  }

  /** Returns the id by which a service can choose this port, which is no default. */
  public synchronized String add(Port wanted) {
    Port port = ports.stream().filter(each -> each.isLike(wanted)).findFirst().orElse(wanted);
    if (port == wanted) {
      ports.add(port);
    }
    return additions.idOf(List.of(port));
  }

  private List<Port> portsOf(@Nullable String ids) {
    List<Port> chosen =
        additions
            .named(ids)
            .orElseGet(() -> Choice.of("protocol", ids, configured, Port::settings));
    if (chosen.isEmpty()) {
      throw new ConfigurationException(
          "Every protocol has default=\"false\"; name one in protocol");
    }
    return chosen.stream().map(this::orItsOccupant).distinct().toList();
  }

  /**
   * As on Dubbo, a port that a service has brought is shared, and whoever opens it decides its
   * settings.
   */
  private Port orItsOccupant(Port port) {
    return ports.stream()
        .filter(open -> open.occupies(port) && !configured.containsAll(List.of(open, port)))
        .findFirst()
        .orElse(port);
  }

  /** Takes some services off their ports, which go on serving the others. */
  public void withdraw(List<ServiceExport> services) {
    List<ServiceExport> leaving = services.stream().filter(exports::contains).toList();
    Duration quiet = leaving.stream().anyMatch(ServiceExport::wasListed) ? QUIET : Duration.ZERO;
    unregister(leaving);
    long deadline = System.nanoTime() + shutdownWait.toNanos();
    List<InFlightCalls> calls = leaving.stream().map(ServiceExport::calls).toList();
    long running = InFlightCalls.drain(calls, quiet, deadline);
    if (running > 0) {
      log.warn(
          "{} calls are still running after shutdown.wait={} ms; withdrawing their service",
          running,
          shutdownWait.toMillis());
    }
    leaving.forEach(this::takeOffPorts);
  }

  /** Waits briefly: if the registry is down, the entries end with the session anyway. */
  private static void unregister(List<ServiceExport> leaving) {
    var gone = leaving.stream().map(ServiceExport::unregister).toArray(CompletableFuture<?>[]::new);
    try {
      CompletableFuture.allOf(gone).get(UNREGISTER_WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      log.warn("Could not unregister, and stopping anyway: {}", Futures.unwrap(e).toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void takeOffPorts(ServiceExport export) {
    export.leavePorts();
    exports.remove(export);
    keepAlive.remove(export);
  }

  /** Closes every port. The application's own references can still call its services. */
  public synchronized void stop() {
    List<ServiceExport> stopping = List.copyOf(exports);
    unregister(stopping);
    long deadline = System.nanoTime() + shutdownWait.toNanos();
    List<Server> servers = ports.stream().flatMap(port -> port.release().stream()).toList();
    servers.forEach(Server::announceStopping);
    for (Server server : servers) {
      if (!server.drain(Duration.ofNanos(Math.max(0, deadline - System.nanoTime())))) {
        log.warn(
            "Calls on port {} are still running after shutdown.wait={} ms; closing it",
            server.port(),
            shutdownWait.toMillis());
      }
    }
    stopping.forEach(this::takeOffPorts);
    servers.forEach(Server::close);
  }
}
