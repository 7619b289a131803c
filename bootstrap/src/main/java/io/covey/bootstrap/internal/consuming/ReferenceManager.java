package io.covey.bootstrap.internal.consuming;

import io.covey.Snapshot;
import io.covey.bootstrap.internal.addresses.Deployment;
import io.covey.bootstrap.internal.addresses.DirectAddresses;
import io.covey.bootstrap.internal.addresses.OwnUrls;
import io.covey.bootstrap.internal.inprocess.LocalServices;
import io.covey.bootstrap.internal.observe.LiveReference;
import io.covey.bootstrap.internal.observe.Observer;
import io.covey.bootstrap.internal.parts.ApplicationParts;
import io.covey.bootstrap.internal.parts.InFlightCalls;
import io.covey.bootstrap.internal.registries.Registries;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.reference.Pipelines;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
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
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calling side of an application: its references. Thread-safe. */
public final class ReferenceManager {
  private static final Logger log = LoggerFactory.getLogger(ReferenceManager.class);

  private static final Setting<Boolean> CHECK = Setting.flag("check", true);

  private final ApplicationParts parts;

  private final Queue<Open> references = new ConcurrentLinkedQueue<>();

  private record Open(Invoker<?> invoker, InFlightCalls calls, LiveReference figures) {}

  public ReferenceManager(ApplicationParts parts) {
    this.parts = parts;
  }

  public <T> T refer(ServiceDescriptor<T> service, Map<String, String> settings) {
    URL consumer = parts.urls().consumer(service, settings);
    Invoker<T> invoker = invoker(service, consumer, settings);
    try {
      Environment environment = parts.environment();
      ClassLoader loader = environment.extensions().classLoader();
      var scope =
          new CallScope(service, parts.protocol().codec(service), environment.callbacks(), null);
      // Inside an application that serves it too, a reference stays in process if it may.
      boolean prefersLocal =
          directUrl(service, settings).isEmpty()
              && LocalServices.scopeOf(consumer) == LocalServices.Scope.ANY;
      LocalServices local = parts.localServices();
      SnapshotDirectory<T> directory = Pipelines.directoryOf(invoker);
      Invoker<T> chosen = prefersLocal && directory != null ? local.preferring(invoker) : invoker;
      Invoker<T> observed = parts.observed(Observer.Stage.CALL, service, consumer).apply(chosen);
      var calls = new InFlightCalls();
      T proxy = ReferenceProxy.create(scope, calls.counting(observed), consumer, loader);
      T reference = Stubs.wrap(proxy, service.type(), consumer, loader);
      BooleanSupplier available =
          () ->
              (directory != null && invoker.isAvailable())
                  || ((prefersLocal || directory == null) && local.has(consumer));
      var figures =
          new LiveReference(
              consumer.getServiceKey(),
              CHECK.from(consumer),
              available,
              calls::inFlight,
              directory);
      parts.observers().forEach(observer -> observer.watchReference(figures));
      references.add(new Open(invoker, calls, figures));
      return reference;
    } catch (RuntimeException e) {
      invoker.destroy();
      throw e;
    }
  }

  private <T> Invoker<T> invoker(
      ServiceDescriptor<T> service, URL consumer, Map<String, String> settings) {
    LocalServices.Scope scope = LocalServices.scopeOf(consumer);
    if (scope == LocalServices.Scope.NONE) {
      throw ConfigurationException.badValue("scope", "none", "local or remote");
    }
    String direct = directUrl(service, settings);
    if (!direct.isEmpty()) {
      return parts.pipelines().direct(service, consumer, DirectAddresses.parse(direct, consumer));
    }
    LocalServices local = parts.localServices();
    boolean servedHere = scope == LocalServices.Scope.ANY && local.has(consumer);
    List<Registry> registries = parts.registries().forSubscribing(settings.get("registry"));
    if (scope == LocalServices.Scope.LOCAL || (servedHere && registries.isEmpty())) {
      return local.only(service.type(), consumer);
    }
    if (registries.isEmpty()) {
      throw new ConfigurationException(
          "There is nowhere to find providers; configure a registry, or give the reference a url");
    }
    boolean registers = Registries.REGISTER.from(consumer);
    Invoker<T> remote =
        parts
            .pipelines()
            .discovered(
                service,
                servedHere ? consumer.withParameter("check", "false") : consumer,
                registries);
    if (registers) {
      // The entry only informs operators, so nothing waits for it. It ends with the registry.
      parts
          .registries()
          .forRegistering(settings.get("registry"))
          .forEach(r -> r.register(OwnUrls.withoutStore(consumer)));
    }
    return remote;
  }

  private static String directUrl(ServiceDescriptor<?> service, Map<String, String> settings) {
    return Deployment.current().directUrl(service.name()).orElse(settings.getOrDefault("url", ""));
  }

  public List<Snapshot.Reference> references() {
    return references.stream().map(open -> open.figures().snapshot()).toList();
  }

  /** Lets pending calls finish, with their retries, until the deadline. */
  public void close(long deadlineNanos) {
    List<InFlightCalls> calls = references.stream().map(Open::calls).toList();
    long pending = InFlightCalls.drain(calls, Duration.ZERO, deadlineNanos);
    if (pending > 0) {
      log.warn("{} outgoing calls are still pending after shutdown.wait; closing anyway", pending);
    }
    parts.localServices().clear();
    for (Open open = references.poll(); open != null; open = references.poll()) {
      open.invoker().destroy();
    }
  }
}
