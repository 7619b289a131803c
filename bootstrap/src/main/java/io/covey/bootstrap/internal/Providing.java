package io.covey.bootstrap.internal;

import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Server;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The serving side of an application: its ports and its services. Thread-safe. */
final class Providing {
  private static final Logger log = LoggerFactory.getLogger(Providing.class);

  private final Parts parts;
  private final List<Port> ports;
  private final Set<Export> exports = ConcurrentHashMap.newKeySet();
  private @Nullable CountDownLatch serving;

  Providing(Parts parts, List<Port> ports) {
    this.parts = parts;
    this.ports = ports;
  }

  synchronized <T> Export export(
      ServiceDescriptor<T> service, T implementation, Map<String, String> settings) {
    URL described = parts.urls().provider(service, settings);
    LocalServices.Scope scope = LocalServices.scopeOf(described);
    Function<URL, Invoker<T>> invokers =
        url -> parts.pipelines().serving(InProcessInvoker.of(service.type(), implementation, url));
    var export = new Export(exports::remove);
    try {
      if (scope == LocalServices.Scope.ANY || scope == LocalServices.Scope.REMOTE) {
        List<Registry> registries = parts.registries().forRegistering(settings.get("registry"));
        for (Port port : portsOf(settings.get("protocol"))) {
          Server server = port.bind(parts.protocol());
          URL url = port.locate(described, server.port());
          export.add(url, server.export(service, invokers.apply(url)));
        }
        export.urls().forEach(url -> announce(export, url, registries));
        keepJvmAlive();
      }
      if (scope == LocalServices.Scope.ANY || scope == LocalServices.Scope.LOCAL) {
        export.add(parts.localServices().add(invokers.apply(described)));
      }
    } catch (RuntimeException e) {
      export.close();
      throw e;
    }
    exports.add(export);
    return export;
  }

  private List<Port> portsOf(@Nullable String ids) {
    List<Port> chosen = Choice.of("protocol", ids, ports, Port::settings);
    if (chosen.isEmpty()) {
      throw new ConfigurationException(
          "Every protocol has default=\"false\"; name one in protocol");
    }
    return chosen;
  }

  private void announce(Export export, URL url, List<Registry> registries) {
    if (Registries.REGISTER.from(url)) {
      for (Registry registry : registries) {
        export.register(
            registry, url, new Announcement(registry, url, parts.environment().control()));
      }
    }
    log.info("Serving {} on {}", url.getServiceKey(), url.getAddress());
  }

  /** All working threads are daemons, so that a consumer never holds up the JVM's exit. */
  private void keepJvmAlive() {
    if (serving != null) {
      return;
    }
    var stopped = new CountDownLatch(1);
    serving = stopped;
    var thread =
        new Thread(
            () -> {
              try {
                stopped.await();
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            },
            "covey-serving");
    thread.setDaemon(false);
    thread.start();
  }

  synchronized void stop(Duration wait) {
    List<Export> stopping = List.copyOf(exports);
    Export.awaitUnregistered(
        CompletableFuture.allOf(
            stopping.stream().map(Export::unregister).toArray(CompletableFuture<?>[]::new)));
    List<Server> servers = ports.stream().flatMap(port -> port.release().stream()).toList();
    servers.forEach(Server::announceStopping);
    long deadline = System.nanoTime() + wait.toNanos();
    for (Server server : servers) {
      if (!server.drain(Duration.ofNanos(Math.max(0, deadline - System.nanoTime())))) {
        log.warn(
            "Calls on port {} are still running after shutdown.wait={} ms; closing it",
            server.port(),
            wait.toMillis());
      }
    }
    stopping.forEach(Export::close);
    servers.forEach(Server::close);
    if (serving != null) {
      serving.countDown();
      serving = null;
    }
  }
}
