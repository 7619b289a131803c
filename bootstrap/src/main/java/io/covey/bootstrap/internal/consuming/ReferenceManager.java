package io.covey.bootstrap.internal.consuming;

import io.covey.Snapshot;
import io.covey.bootstrap.internal.addresses.Deployment;
import io.covey.bootstrap.internal.addresses.DirectAddresses;
import io.covey.bootstrap.internal.addresses.OwnUrls;
import io.covey.bootstrap.internal.inprocess.LocalServices;
import io.covey.bootstrap.internal.observe.LiveReference;
import io.covey.bootstrap.internal.observe.Observer;
import io.covey.bootstrap.internal.parts.ApplicationParts;
import io.covey.bootstrap.internal.registries.Registries;
import io.covey.cluster.internal.reference.ClusterReference;
import io.covey.cluster.internal.reference.ReferenceFactory;
import io.covey.cluster.internal.reference.ReferenceSpec;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.layer.InFlightCalls;
import io.covey.internal.setting.Setting;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calling side of an application: its references. Thread-safe. */
public final class ReferenceManager {
  private static final Logger log = LoggerFactory.getLogger(ReferenceManager.class);

  private static final Setting<Boolean> CHECK = Setting.flag("check", true);

  private final ApplicationParts parts;
  private final ReferenceFactory factory;
  private final Duration shutdownWait;

  /** In the order of their making, until they have closed. */
  private final Queue<OpenReference> references = new ConcurrentLinkedQueue<>();

  /** A reference, with the object that the application got for it. */
  private static final class OpenReference {
    final Object proxy;
    final LiveReference live;
    final List<Registry.Handle> entries;
    final AtomicBoolean closing = new AtomicBoolean();

    OpenReference(Object proxy, LiveReference live, List<Registry.Handle> entries) {
      this.proxy = proxy;
      this.live = live;
      this.entries = entries;
    }
  }

  public ReferenceManager(ApplicationParts parts, Duration shutdownWait) {
    this.parts = parts;
    this.shutdownWait = shutdownWait;
    this.factory = new ReferenceFactory(parts.environment(), parts.protocol());
  }

  public <T> T refer(ServiceDescriptor<T> service, Map<String, String> settings) {
    URL consumer = parts.urls().consumer(service, settings);
    LocalServices.Scope scope = LocalServices.scopeOf(consumer);
    if (scope == LocalServices.Scope.NONE) {
      throw ConfigurationException.badValue("scope", "none", "local or remote");
    }
    String direct = directUrl(service, settings);
    boolean mayStayLocal = direct.isEmpty() && scope != LocalServices.Scope.REMOTE;
    ClusterReference<T> reference =
        direct.isEmpty()
            ? find(service, consumer, scope, settings.get("registry"))
            : factory.direct(
                spec(service, consumer, false), DirectAddresses.parse(direct, consumer));
    try {
      ClassLoader loader = parts.environment().extensions().classLoader();
      T stubbed =
          Stubs.wrap(ReferenceProxy.create(reference, consumer), service.type(), consumer, loader);
      BooleanSupplier available =
          () ->
              (reference.directory() != null && reference.invoker().isAvailable())
                  || (mayStayLocal && parts.localServices().has(consumer));
      var figures =
          new LiveReference(consumer.getServiceKey(), CHECK.from(consumer), available, reference);
      List<Registry.Handle> entries =
          direct.isEmpty() && reference.directory() != null
              ? register(consumer, settings.get("registry"))
              : List.of();
      parts.observers().forEach(observer -> observer.watchReference(figures));
      references.add(new OpenReference(stubbed, figures, entries));
      return stubbed;
    } catch (RuntimeException e) {
      reference.close();
      throw e;
    }
  }

  /** A reference without a {@code url}, which looks in this application and in registries. */
  private <T> ClusterReference<T> find(
      ServiceDescriptor<T> service,
      URL consumer,
      LocalServices.Scope scope,
      @Nullable String registryIds) {
    LocalServices local = parts.localServices();
    boolean anywhere = scope == LocalServices.Scope.ANY;
    boolean servedHere = anywhere && local.has(consumer);
    List<Registry> registries = parts.registries().forSubscribing(registryIds);
    if (scope == LocalServices.Scope.LOCAL || (servedHere && registries.isEmpty())) {
      return factory.inProcess(spec(service, consumer, false), inProcess(service, consumer));
    }
    if (registries.isEmpty()) {
      boolean turnedOff = parts.registries().areTurnedOff(registryIds);
      if (turnedOff && !CHECK.from(consumer)) {
        return factory.withoutProviders(spec(service, consumer, anywhere));
      }
      throw new ConfigurationException(
          "There is nowhere to find providers; configure a registry, or give the reference a url"
              + (turnedOff ? ", or set check=\"false\" on it to start without providers" : ""));
    }
    URL checked = servedHere ? consumer.withParameter("check", "false") : consumer;
    return factory.discovered(spec(service, checked, anywhere), registries);
  }

  /** A consumer's entry only informs operators, so nothing waits for it. */
  private List<Registry.Handle> register(URL consumer, @Nullable String registryIds) {
    return Registries.REGISTER.from(consumer)
        ? parts.registries().forRegistering(registryIds).stream()
            .map(registry -> registry.register(OwnUrls.withoutStore(consumer)))
            .toList()
        : List.of();
  }

  private <T> ReferenceSpec<T> spec(
      ServiceDescriptor<T> service, URL consumer, boolean prefersLocal) {
    return new ReferenceSpec<>(
        service,
        consumer,
        parts.observed(Observer.Stage.CALL, service, consumer),
        parts.observed(Observer.Stage.ATTEMPT, service, consumer),
        prefersLocal
            ? remote ->
                parts.localServices().preferring(inProcess(service, consumer), remote, consumer)
            : UnaryOperator.identity());
  }

  private <T> Invoker<T> inProcess(ServiceDescriptor<T> service, URL consumer) {
    return factory.aroundLocalCall(
        service, consumer, parts.localServices().only(service.type(), consumer));
  }

  private static String directUrl(ServiceDescriptor<?> service, Map<String, String> settings) {
    return Deployment.current().directUrl(service.name()).orElse(settings.getOrDefault("url", ""));
  }

  public List<Snapshot.Reference> references() {
    return live().stream().map(LiveReference::snapshot).toList();
  }

  public List<LiveReference> live() {
    return references.stream().map(open -> open.live).toList();
  }

  /**
   * Starts closing the reference behind this object. Returns false if there is none that is open.
   */
  @SuppressWarnings("ReferenceEquality") // A stub may define equals as it likes.
  public boolean close(Object proxy) {
    OpenReference open =
        references.stream().filter(each -> each.proxy == proxy).findAny().orElse(null);
    if (open == null || open.closing.getAndSet(true)) {
      return false;
    }
    open.entries.forEach(Registry.Handle::cancel);
    open.live
        .reference()
        .closeWhenIdle(shutdownWait)
        .thenRun(
            () -> {
              parts.observers().forEach(observer -> observer.forgetReference(open.live));
              references.remove(open);
            });
    return true;
  }

  /** Lets pending calls finish, with their retries, until the deadline. */
  public void closeAll(long deadlineNanos) {
    List<InFlightCalls> calls =
        references.stream().map(open -> open.live.reference().calls()).toList();
    long pending = InFlightCalls.drain(calls, Duration.ZERO, deadlineNanos);
    if (pending > 0) {
      log.warn("{} outgoing calls are still pending after shutdown.wait; closing anyway", pending);
    }
    parts.localServices().clear();
    for (OpenReference open = references.poll(); open != null; open = references.poll()) {
      open.live.reference().close();
    }
  }
}
