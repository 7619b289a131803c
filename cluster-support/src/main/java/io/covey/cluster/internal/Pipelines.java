package io.covey.cluster.internal;

import io.covey.cluster.internal.directory.ReferenceContext;
import io.covey.cluster.internal.directory.RegistryDirectory;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.directory.StaticDirectory;
import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.internal.Environment;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Protocol;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Puts together the way of a call, from behind the proxy down to the protocol. */
public final class Pipelines {
  private final Environment environment;
  private final Protocol protocol;

  public Pipelines(Environment environment, Protocol protocol) {
    this.environment = environment;
    this.protocol = protocol;
  }

  /**
   * The invoker of a reference whose providers a registry lists. Waits until it can be called.
   *
   * @throws ConfigurationException if a setting is bad or the start-up check fails
   */
  public <T> Invoker<T> discovered(
      ServiceDescriptor<T> service, URL consumer, List<Registry> registries) {
    return start(
        service,
        consumer,
        registries.stream().anyMatch(Registry::isAvailable),
        reference -> new RegistryDirectory<>(reference, registries.get(0)));
  }

  /** Like {@link #discovered}, for providers at fixed addresses. */
  public <T> Invoker<T> direct(ServiceDescriptor<T> service, URL consumer, List<URL> providers) {
    return start(service, consumer, true, reference -> new StaticDirectory<>(reference, providers));
  }

  /**
   * What a server calls for a service.
   *
   * @throws ConfigurationException if a setting that the service gives its consumers is bad
   */
  public <T> Invoker<T> serving(Invoker<T> service) {
    new SettingsResolver(service.getUrl(), environment.extensions());
    return service;
  }

  private <T> Invoker<T> start(
      ServiceDescriptor<T> service,
      URL consumer,
      boolean sourceReachable,
      Function<ReferenceContext<T>, SnapshotDirectory<T>> directories) {
    var check = new StartupCheck(consumer);
    var reference =
        new ReferenceContext<>(
            service, consumer, environment, protocol, List.of(), UnaryOperator.identity());
    SnapshotDirectory<T> directory = directories.apply(reference);
    var strategies = new StrategySwitch<>(directory);
    try {
      check.await(directory, sourceReachable);
      strategies.joinConfigured(service);
    } catch (RuntimeException e) {
      strategies.destroy();
      throw e;
    }
    return strategies;
  }
}
