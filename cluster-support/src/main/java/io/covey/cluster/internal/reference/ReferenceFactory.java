package io.covey.cluster.internal.reference;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.ClusterFilter;
import io.covey.cluster.ClusterInterceptor;
import io.covey.cluster.internal.branch.Branch;
import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.mock.MockLayer;
import io.covey.cluster.internal.settings.ExceptionNames;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.cluster.internal.validation.ValidationLayer;
import io.covey.internal.bridge.Bridge;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.extension.Activation;
import io.covey.internal.extension.Extensions;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.reflect.ClassLoaders;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Filter;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Builds references. {@link #assemble} lists every layer between the proxy and the wire. */
public final class ReferenceFactory {
  private final Environment environment;
  private final Extensions extensions;
  private final Protocol protocol;

  @GuardedBy("this")
  private @Nullable Long subsetSeed;

  public ReferenceFactory(Environment environment, Protocol protocol) {
    this.environment = environment;
    this.extensions = environment.extensions();
    this.protocol = protocol;
  }

  /**
   * A reference whose providers registries list. Waits until it can be called.
   *
   * @throws ConfigurationException if a setting is bad or the start-up check fails
   */
  public <T> ClusterReference<T> discovered(ReferenceSpec<T> spec, List<Registry> registries) {
    var check = new StartupCheck(spec.consumer(), registries);
    return assemble(spec, check, context -> Branch.discovered(context, registries));
  }

  /** Like {@link #discovered}, for providers at fixed addresses. */
  public <T> ClusterReference<T> direct(ReferenceSpec<T> spec, List<URL> providers) {
    var check = new StartupCheck(spec.consumer(), List.of());
    return assemble(spec, check, context -> Branch.direct(context, providers));
  }

  /** A reference of an application whose registry is turned off, as in its tests. */
  public <T> ClusterReference<T> withoutProviders(ReferenceSpec<T> spec) {
    return assemble(spec, new StartupCheck(spec.consumer(), List.of()), Branch::empty);
  }

  /** A reference that only calls a service of its own application. */
  public <T> ClusterReference<T> inProcess(ReferenceSpec<T> spec, Invoker<T> service) {
    var context =
        new ReferenceContext<>(
            spec.service(),
            spec.consumer(),
            environment,
            protocol,
            UnaryOperator.identity(),
            this::subsetSeed);
    return new ClusterReference<>(spec, context, service, null);
  }

  /** The layers of a reference that its calls in process pass too. */
  public <T> Invoker<T> aroundLocalCall(
      ServiceDescriptor<T> service, URL consumer, Invoker<T> local) {
    ServiceSettings settings =
        new SettingsResolver(consumer, extensions).resolve(Map.of(), Map.of());
    Invoker<T> call =
        ValidationLayer.around(local, consumer, () -> settings, extensions.classLoader());
    call = FilterLayer.around(filtersOf(consumer, Bridge.Place.IN_PROCESS), call);
    return CallbackLayer.of(service, consumer, extensions.beans()).apply(call);
  }

  /** All references have the same, so that those to one fleet share their connections. */
  private synchronized long subsetSeed() {
    if (subsetSeed == null) {
      subsetSeed = environment.random().nextLong();
    }
    return subsetSeed;
  }

  private List<Filter> filtersOf(URL consumer, Bridge.Place place) {
    return Bridge.installed()
        .arrange(
            () -> Activation.of(extensions, Filter.class, "reference.filter", consumer), place);
  }

  /** Each line wraps the one before, so a call meets the layers from the bottom up. */
  private <T> ClusterReference<T> assemble(
      ReferenceSpec<T> spec, StartupCheck check, Function<ReferenceContext<T>, Branch<T>> layout) {
    URL consumer = spec.consumer();
    List<ClusterInterceptor> interceptors =
        Activation.of(extensions, ClusterInterceptor.class, "reference.interceptor", consumer);
    List<Filter> filters = filtersOf(consumer, Bridge.Place.CONSUMER);
    List<Filter> perCall = filters.stream().filter(ClusterFilter.class::isInstance).toList();
    List<Filter> perAttempt = filters.stream().filter(f -> !perCall.contains(f)).toList();

    UnaryOperator<Invoker<T>> callbacks =
        CallbackLayer.of(spec.service(), consumer, extensions.beans());
    UnaryOperator<Invoker<T>> attempt =
        next -> spec.attemptTelemetry().apply(FilterLayer.around(perAttempt, next));
    Settings.subset(consumer);
    ExceptionNames.check(
        consumer, ClassLoaders.around(spec.service().type(), extensions.classLoader()));
    var context =
        new ReferenceContext<>(
            spec.service(), consumer, environment, protocol, attempt, this::subsetSeed);
    Branch<T> root = layout.apply(context);
    try {
      check.await(root.directory(), environment.control());
      root.start();

      Invoker<T> call = root.strategy();
      call =
          ValidationLayer.around(
              call, consumer, root.directory()::settings, extensions.classLoader());
      call = FilterLayer.around(perCall, call);
      call = callbacks.apply(call);
      call = InterceptorLayer.around(interceptors, call);
      call = new DeadlineLayer<>(call, root.directory());
      call = new MockLayer<>(call, root.directory());
      call = spec.inProcess().apply(call);
      return new ClusterReference<>(spec, context, call, root.directory());
    } catch (RuntimeException e) {
      root.strategy().destroy();
      throw e;
    }
  }
}
