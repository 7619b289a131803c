package io.covey.bootstrap.internal;

import io.covey.internal.Environment;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calling side of an application: its references. Thread-safe. */
final class Consuming {
  private static final Logger log = LoggerFactory.getLogger(Consuming.class);

  private final Parts parts;
  private final Traffic traffic = new Traffic();
  private final Queue<Invoker<?>> references = new ConcurrentLinkedQueue<>();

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
      T proxy = ReferenceProxy.create(scope, traffic.counting(invoker), consumer, loader);
      T reference = Stubs.wrap(proxy, service.type(), consumer, loader);
      references.add(invoker);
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
    String direct =
        Deployment.current().directUrl(service.name()).orElse(settings.getOrDefault("url", ""));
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
    return scope == LocalServices.Scope.REMOTE ? remote : local.preferring(remote);
  }

  /** Lets pending calls finish, with their retries, until the deadline. */
  void close(long deadlineNanos) {
    long pending = Traffic.drain(List.of(traffic), Duration.ZERO, deadlineNanos);
    if (pending > 0) {
      log.warn("{} outgoing calls are still pending after shutdown.wait; closing anyway", pending);
    }
    parts.localServices().clear();
    for (Invoker<?> invoker = references.poll(); invoker != null; invoker = references.poll()) {
      invoker.destroy();
    }
  }
}
