package io.covey.bootstrap.internal;

import io.covey.internal.call.Futures;
import io.covey.internal.protocol.Server;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One service on its ports and in its registries. Thread-safe. */
public final class Export {
  private static final Logger log = LoggerFactory.getLogger(Export.class);
  private static final long REGISTRY_WAIT_SECONDS = 10;
  private static final long UNREGISTER_WAIT_SECONDS = 2;

  private final List<URL> urls = new CopyOnWriteArrayList<>();
  private final List<Server.Exporter> exporters = new ArrayList<>();
  private final List<Registry.Handle> registrations = new ArrayList<>();
  private final Consumer<Export> onClose;

  Export(Consumer<Export> onClose) {
    this.onClose = onClose;
  }

  public List<URL> urls() {
    return List.copyOf(urls);
  }

  void add(URL url, Server.Exporter exporter) {
    add(exporter);
    urls.add(url);
  }

  synchronized void add(Server.Exporter exporter) {
    exporters.add(exporter);
  }

  /** Waits for a registry that is connected. One that is not gets the entry when it is back. */
  synchronized void register(Registry registry, URL url, Registry.Handle registration) {
    registrations.add(registration);
    if (!registry.isAvailable()) {
      return;
    }
    String what = url.getServiceKey() + " in the registry at " + registry.getUrl().getAddress();
    try {
      registration.established().get(REGISTRY_WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      Throwable cause = Futures.unwrap(e);
      throw new ConfigurationException(
          "Cannot register " + what + ": " + cause.getMessage(), cause);
    } catch (TimeoutException e) {
      log.warn("Still registering {}; going on in the background", what);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Starts withdrawing the entries. */
  synchronized CompletableFuture<Void> unregister() {
    var gone =
        registrations.stream().map(Registry.Handle::cancel).toArray(CompletableFuture<?>[]::new);
    registrations.clear();
    return CompletableFuture.allOf(gone);
  }

  /** Waits briefly: if the registry is down, the entries end with the session anyway. */
  static void awaitUnregistered(CompletableFuture<Void> gone) {
    try {
      gone.get(UNREGISTER_WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      log.warn("Could not unregister, and stopping anyway: {}", Futures.unwrap(e).toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  public void close() {
    synchronized (this) {
      awaitUnregistered(unregister());
      exporters.forEach(Server.Exporter::unexport);
      exporters.clear();
    }
    onClose.accept(this);
  }
}
