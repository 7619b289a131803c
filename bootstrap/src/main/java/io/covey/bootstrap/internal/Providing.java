package io.covey.bootstrap.internal;

import io.covey.cluster.internal.Pipelines;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.protocol.Server;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The serving side of an application: its ports and its services. Thread-safe. */
final class Providing {
  private static final Logger log = LoggerFactory.getLogger(Providing.class);

  private final OwnUrls urls;
  private final Registries registries;
  private final Protocol protocol;
  private final Pipelines pipelines;
  private final List<Port> ports;
  private final Set<Export> exports = ConcurrentHashMap.newKeySet();
  private @Nullable CountDownLatch serving;

  Providing(
      OwnUrls urls,
      Registries registries,
      Protocol protocol,
      Pipelines pipelines,
      List<Port> ports) {
    this.urls = urls;
    this.registries = registries;
    this.protocol = protocol;
    this.pipelines = pipelines;
    this.ports = ports;
  }

  synchronized <T> Export export(
      ServiceDescriptor<T> service, T implementation, Map<String, String> settings) {
    List<Registry> announceIn = registries.forRegistering(settings.get("registry"));
    List<Port> chosen = Choice.of("protocol", settings.get("protocol"), ports, Port::settings);
    if (chosen.isEmpty()) {
      throw new ConfigurationException(
          "Every protocol has default=\"false\"; name one in protocol");
    }
    var export = new Export(exports::remove);
    try {
      for (Port port : chosen) {
        Server server = port.bind(protocol);
        URL url = urls.provider(service, settings, port, server.port());
        var invoker = new ServiceInvoker<>(service, implementation, url);
        export.serve(server, service, pipelines.serving(invoker));
      }
      for (URL url : export.urls()) {
        if (Registries.REGISTER.from(url)) {
          announceIn.forEach(registry -> export.register(registry, url));
        }
        log.info("Serving {} on {}", url.getServiceKey(), url.getAddress());
      }
    } catch (RuntimeException e) {
      export.close();
      throw e;
    }
    exports.add(export);
    keepJvmAlive();
    return export;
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
