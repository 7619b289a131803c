package io.covey.bootstrap.internal;

import io.covey.Snapshot;
import io.covey.bootstrap.internal.observe.LiveReference;
import io.covey.bootstrap.internal.observe.Observer;
import io.covey.cluster.internal.Pipelines;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.internal.Environment;
import io.covey.internal.Setting;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.ServiceDescriptor;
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
final class Consuming {
  private static final Logger log = LoggerFactory.getLogger(Consuming.class);

  private static final Setting<Boolean> CHECK = Setting.flag("check", true);

  private final Parts parts;

  private final Queue<Open> references = new ConcurrentLinkedQueue<>();

  private record Open(Invoker<?> invoker, Traffic traffic, LiveReference figures) {}

  Consuming(Parts parts) {
    this.parts = parts;
  }

  <T> T refer(ServiceDescriptor<T> service, Map<String, String> settings) {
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
      var traffic = new Traffic();
      T proxy = ReferenceProxy.create(scope, traffic.counting(observed), consumer, loader);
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
              traffic::inFlight,
              directory);
      parts.observers().forEach(observer -> observer.watchReference(figures));
      references.add(new Open(invoker, traffic, figures));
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

  List<Snapshot.Reference> references() {
    return references.stream().map(open -> open.figures().snapshot()).toList();
  }

  /** Lets pending calls finish, with their retries, until the deadline. */
  void close(long deadlineNanos) {
    List<Traffic> traffic = references.stream().map(Open::traffic).toList();
    long pending = Traffic.drain(traffic, Duration.ZERO, deadlineNanos);
    if (pending > 0) {
      log.warn("{} outgoing calls are still pending after shutdown.wait; closing anyway", pending);
    }
    parts.localServices().clear();
    for (Open open = references.poll(); open != null; open = references.poll()) {
      open.invoker().destroy();
    }
  }
}
