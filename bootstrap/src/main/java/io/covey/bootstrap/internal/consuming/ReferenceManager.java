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
import io.covey.internal.call.CallScope;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.layer.InFlightCalls;
import io.covey.internal.setting.Setting;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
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
  private final Queue<LiveReference> references = new ConcurrentLinkedQueue<>();

  public ReferenceManager(ApplicationParts parts) {
    this.parts = parts;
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
      Environment environment = parts.environment();
      ClassLoader loader = environment.extensions().classLoader();
      var callScope =
          new CallScope(service, parts.protocol().codec(service), environment.callbacks(), null);
      T proxy = ReferenceProxy.create(callScope, reference.invoker(), consumer, loader);
      T stubbed = Stubs.wrap(proxy, service.type(), consumer, loader);
      BooleanSupplier available =
          () ->
              (reference.directory() != null && reference.invoker().isAvailable())
                  || (mayStayLocal && parts.localServices().has(consumer));
      var figures =
          new LiveReference(consumer.getServiceKey(), CHECK.from(consumer), available, reference);
      parts.observers().forEach(observer -> observer.watchReference(figures));
      references.add(figures);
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
      return factory.inProcess(
          spec(service, consumer, false), local.only(service.type(), consumer));
    }
    if (registries.isEmpty()) {
      throw new ConfigurationException(
          "There is nowhere to find providers; configure a registry, or give the reference a url");
    }
    boolean registers = Registries.REGISTER.from(consumer);
    URL checked = servedHere ? consumer.withParameter("check", "false") : consumer;
    ClusterReference<T> reference =
        factory.discovered(spec(service, checked, anywhere), registries);
    if (registers) {
      // The entry only informs operators, so nothing waits for it. It ends with the registry.
      parts
          .registries()
          .forRegistering(registryIds)
          .forEach(r -> r.register(OwnUrls.withoutStore(consumer)));
    }
    return reference;
  }

  private <T> ReferenceSpec<T> spec(
      ServiceDescriptor<T> service, URL consumer, boolean prefersLocal) {
    return new ReferenceSpec<>(
        service,
        consumer,
        parts.observed(Observer.Stage.CALL, service, consumer),
        parts.observed(Observer.Stage.ATTEMPT, service, consumer),
        prefersLocal ? parts.localServices()::preferring : UnaryOperator.identity());
  }

  private static String directUrl(ServiceDescriptor<?> service, Map<String, String> settings) {
    return Deployment.current().directUrl(service.name()).orElse(settings.getOrDefault("url", ""));
  }

  public List<Snapshot.Reference> references() {
    return references.stream().map(LiveReference::snapshot).toList();
  }

  /** Lets pending calls finish, with their retries, until the deadline. */
  public void close(long deadlineNanos) {
    List<InFlightCalls> calls = references.stream().map(open -> open.reference().calls()).toList();
    long pending = InFlightCalls.drain(calls, Duration.ZERO, deadlineNanos);
    if (pending > 0) {
      log.warn("{} outgoing calls are still pending after shutdown.wait; closing anyway", pending);
    }
    parts.localServices().clear();
    for (LiveReference open = references.poll(); open != null; open = references.poll()) {
      open.reference().close();
    }
  }
}
