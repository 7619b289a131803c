package io.covey.cluster.internal.reference;

import io.covey.cluster.ClusterFilter;
import io.covey.cluster.ClusterInterceptor;
import io.covey.cluster.internal.branch.Branch;
import io.covey.cluster.internal.branch.Branching;
import io.covey.cluster.internal.context.AttemptBudget;
import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.context.ReferenceCounters;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.mock.MockLayer;
import io.covey.cluster.internal.router.Routers;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.extension.Activation;
import io.covey.internal.layer.Layer;
import io.covey.internal.layer.LocalCall;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.text.Text;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Puts together the way of a call, from behind the proxy down to the protocol. */
public final class Pipelines {
  private final Environment environment;
  private final Protocol protocol;
  private final AttemptLayers attemptLayers;

  /** What goes around each provider of a reference, outside its filters. */
  public interface AttemptLayers {
    <T> UnaryOperator<Invoker<T>> of(ServiceDescriptor<T> service, URL consumer);
  }

  public Pipelines(Environment environment, Protocol protocol) {
    this(environment, protocol, Pipelines::noLayers);
  }

  public Pipelines(Environment environment, Protocol protocol, AttemptLayers attemptLayers) {
    this.attemptLayers = attemptLayers;
    this.environment = environment;
    this.protocol = protocol;
  }

  /**
   * The invoker of a reference whose providers registries list. Waits until it can be called.
   *
   * @throws ConfigurationException if a setting is bad or the start-up check fails
   */
  public <T> Invoker<T> discovered(
      ServiceDescriptor<T> service, URL consumer, List<Registry> registries) {
    long reachable = registries.stream().filter(Registry::isAvailable).count();
    var check = new StartupCheck(consumer, reachable, registries.size());
    return consuming(service, consumer, check, branching -> branching.discovered(registries));
  }

  /** Like {@link #discovered}, for providers at fixed addresses. */
  public <T> Invoker<T> direct(ServiceDescriptor<T> service, URL consumer, List<URL> providers) {
    var check = new StartupCheck(consumer, 1, 1);
    return consuming(service, consumer, check, branching -> branching.direct(providers));
  }

  private <T> Invoker<T> consuming(
      ServiceDescriptor<T> service,
      URL consumer,
      StartupCheck check,
      Function<Branching<T>, Branch<T>> layout) {
    List<ClusterInterceptor> interceptors =
        active(ClusterInterceptor.class, "reference.interceptor", consumer);
    List<Filter> filters = active(Filter.class, "reference.filter", consumer);
    List<Filter> perCall = filters.stream().filter(ClusterFilter.class::isInstance).toList();
    List<Filter> perAttempt = filters.stream().filter(f -> !perCall.contains(f)).toList();
    UnaryOperator<Invoker<T>> observed = attemptLayers.of(service, consumer);
    var reference =
        new ReferenceContext<>(
            service,
            consumer,
            environment,
            protocol,
            new Routers(consumer, environment.extensions()),
            new AttemptBudget(environment.clock()),
            new ReferenceCounters(),
            remote ->
                observed.apply(
                    OwnContext.around(next -> FilterLayer.around(perAttempt, next), remote)));

    Branch<T> root = layout.apply(new Branching<>(reference));
    try {
      check.await(root.directory(), environment.control());
      root.start();
      // A mock is outermost, so that it covers whatever fails below it.
      Invoker<T> chain =
          OwnContext.around(
              next -> InterceptorLayer.around(interceptors, FilterLayer.around(perCall, next)),
              root.strategy());
      chain = new DeadlineLayer<>(chain, root.directory());
      return new MockLayer<>(chain, root.directory());
    } catch (RuntimeException e) {
      root.strategy().destroy();
      throw e;
    }
  }

  /**
   * What a server calls for a service: its filters, with {@link RpcContext} showing the request.
   *
   * @throws ConfigurationException if a setting is bad, even one meant for consumers
   */
  public <T> Invoker<T> serving(Invoker<T> service) {
    ServiceSettings settings =
        new SettingsResolver(service.getUrl(), environment.extensions())
            .resolve(Map.of(), Map.of());
    List<Filter> filters =
        active(Filter.class, "service.filter", service.getUrl()).stream()
            .filter(filter -> !(filter instanceof ClusterFilter))
            .toList();
    return ExecutesLayer.around(
        filters.isEmpty() ? service : inContext(FilterLayer.around(filters, service)), settings);
  }

  /** The directory behind an invoker, or null if that is not a reference that was made here. */
  public static <T> @Nullable SnapshotDirectory<T> directoryOf(Invoker<T> reference) {
    return reference instanceof MockLayer<T> outermost ? outermost.directory() : null;
  }

  private static <T> UnaryOperator<Invoker<T>> noLayers(
      ServiceDescriptor<T> service, URL consumer) {
    return UnaryOperator.identity();
  }

  private static <T> Invoker<T> inContext(Invoker<T> filtered) {
    return new Layer<>(filtered) {
      @Override
      public CompletableFuture<Result> invokeAsync(Invocation request) {
        return LocalCall.serving(request, () -> next.invokeAsync(request));
      }
    };
  }

  private <E> List<E> active(Class<E> type, String setting, URL url) {
    List<String> listed = Text.commaList(url.getParameter(setting));
    return Activation.of(environment.extensions().of(type), setting, listed, url);
  }
}
