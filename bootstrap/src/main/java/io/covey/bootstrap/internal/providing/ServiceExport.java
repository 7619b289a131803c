package io.covey.bootstrap.internal.providing;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.Snapshot;
import io.covey.bootstrap.internal.observe.SnapshotData;
import io.covey.bootstrap.internal.registries.Registries;
import io.covey.cluster.internal.service.ServiceLimits;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.concurrent.Teardown;
import io.covey.internal.layer.InFlightCalls;
import io.covey.internal.protocol.Server;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One service on its ports and in its registries. Thread-safe. */
public final class ServiceExport {
  private static final Logger log = LoggerFactory.getLogger(ServiceExport.class);
  private static final long REGISTRY_WAIT_SECONDS = 10;

  private final ServiceManager owner;
  private final String key;
  private final Environment environment;
  private final Duration delay;
  private final ServiceLimits limits;
  private final InFlightCalls calls = new InFlightCalls();
  private final List<URL> urls = new CopyOnWriteArrayList<>();

  @GuardedBy("this")
  private final List<Server.Exporter> onPorts = new ArrayList<>();

  @GuardedBy("this")
  private final List<Registration> registrations = new ArrayList<>();

  @GuardedBy("this")
  private List<Registry> registries = List.of();

  @GuardedBy("this")
  private Server.@Nullable Exporter inProcess;

  @GuardedBy("this")
  private Clock.@Nullable Timer delayed;

  @GuardedBy("this")
  private boolean ready;

  /** Whether it is ready, and its delay is over. */
  @GuardedBy("this")
  private boolean due;

  /** The registries that have taken one of its present entries. */
  @GuardedBy("this")
  private final Set<Registry> confirmed = new HashSet<>();

  @GuardedBy("this")
  private boolean listed;

  @GuardedBy("this")
  private boolean leaving;

  private record Registration(Registry registry, URL url, Registry.Handle handle) {}

  ServiceExport(
      ServiceManager owner,
      String key,
      Environment environment,
      Duration delay,
      ServiceLimits limits) {
    this.limits = limits;
    this.key = key;
    this.owner = owner;
    this.environment = environment;
    this.delay = delay;
  }

  public List<URL> urls() {
    return List.copyOf(urls);
  }

  /** The calls that come over the wire. */
  InFlightCalls calls() {
    return calls;
  }

  synchronized void serveOnPort(URL url, Server.Exporter exporter) {
    onPorts.add(exporter);
    urls.add(url);
  }

  synchronized void serveInProcess(Server.Exporter exporter) {
    inProcess = exporter;
  }

  synchronized void belongIn(List<Registry> registries) {
    this.registries = registries;
  }

  /** Lists it, now or after its delay. Only the first call counts, and none once it is leaving. */
  public void register() {
    synchronized (this) {
      if (ready || leaving) {
        return;
      }
      ready = true;
      if (!delay.isZero()) {
        // Nobody waits for this one; a registry logs what it refuses.
        delayed = environment.clock().schedule(this::announce, delay);
        return;
      }
    }
    announce().forEach(this::await);
  }

  private synchronized List<Registration> announce() {
    due = true;
    if (leaving || registries.isEmpty()) {
      return List.of();
    }
    // Warm-up counts from when calls can come, however long the application took to get ready.
    String now = String.valueOf(environment.clock().currentTimeMillis());
    urls.replaceAll(url -> url.withParameter("timestamp", now));
    return owner.isOffline() ? List.of() : writeEntries();
  }

  @GuardedBy("this")
  private List<Registration> writeEntries() {
    for (URL url : urls) {
      if (Registries.REGISTER.from(url)) {
        for (Registry registry : registries) {
          var entry = new RegistryEntry(registry, url, environment.control());
          registrations.add(new Registration(registry, url, entry));
        }
      }
    }
    listed = !registrations.isEmpty();
    for (Registration registration : registrations) {
      // On the control thread, so that a registry's own thread never waits for this lock.
      registration
          .handle()
          .established()
          .thenRunAsync(() -> confirm(registration), environment.control());
    }
    return List.copyOf(registrations);
  }

  private synchronized void confirm(Registration registration) {
    if (registrations.contains(registration) && confirmed.add(registration.registry())) {
      log.info(
          "Registered {} in the registry at {}",
          key,
          registration.registry().getUrl().getAddress());
    }
  }

  /**
   * Empty once a registry lists it, or if it belongs in none. A later outage of the registry
   * changes nothing.
   */
  synchronized String notReadyBecause() {
    if (!confirmed.isEmpty()
        || leaving
        || registries.isEmpty()
        || urls.stream().noneMatch(Registries.REGISTER::from)) {
      return "";
    } else if (due) {
      return "no registry has taken " + key + " yet";
    }
    return key + (ready ? " waits for its delay" : " has not been told to register");
  }

  /**
   * Leaves the registries or returns to them, as the application is offline now or not. It is still
   * warm when it returns, so it keeps its start time.
   */
  synchronized CompletableFuture<Void> followOffline() {
    if (owner.isOffline()) {
      return removeEntries();
    }
    if (due && !leaving && registrations.isEmpty()) {
      writeEntries();
    }
    return CompletableFuture.allOf(
        registrations.stream()
            .map(registration -> registration.handle().established())
            .toArray(CompletableFuture<?>[]::new));
  }

  /** Waits for a registry that is connected. One that is not gets the entry when it is back. */
  private void await(Registration registration) {
    Registry registry = registration.registry();
    if (!registry.isAvailable()) {
      return;
    }
    String what =
        registration.url().getServiceKey()
            + " in the registry at "
            + registry.getUrl().getAddress();
    try {
      registration.handle().established().get(REGISTRY_WAIT_SECONDS, TimeUnit.SECONDS);
      confirm(registration);
    } catch (ExecutionException e) {
      Throwable cause = Futures.unwrap(e);
      throw new ConfigurationException(
          "Cannot register " + what + ": " + cause.getMessage(), cause);
    } catch (TimeoutException e) {
      log.warn("Still registering {}; going on in the background", what);
    } catch (CancellationException stoppedMeanwhile) {
      log.debug("Stopped while registering {}", what);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  synchronized Snapshot.Service snapshot() {
    List<String> addresses = urls.stream().map(URL::getAddress).toList();
    return new SnapshotData.ServiceState(
        key,
        addresses,
        !registrations.isEmpty(),
        calls.inFlight(),
        limits.shed(),
        limits.inForce());
  }

  synchronized boolean wasListed() {
    return listed;
  }

  /** Starts withdrawing the entries, for good. */
  synchronized CompletableFuture<Void> unregister() {
    leaving = true;
    if (delayed != null) {
      delayed.cancel();
    }
    return removeEntries();
  }

  @GuardedBy("this")
  private CompletableFuture<Void> removeEntries() {
    confirmed.clear();
    var gone =
        registrations.stream()
            .map(registration -> registration.handle().cancel())
            .toArray(CompletableFuture<?>[]::new);
    registrations.clear();
    return CompletableFuture.allOf(gone);
  }

  synchronized void leavePorts() {
    onPorts.forEach(Server.Exporter::unexport);
    onPorts.clear();
  }

  public void close() {
    Teardown.uninterrupted(() -> owner.withdraw(List.of(this)));
    synchronized (this) {
      if (inProcess != null) {
        inProcess.unexport();
      }
    }
  }
}
