package io.covey.cluster.internal.service;

import io.covey.cluster.ClusterFilter;
import io.covey.cluster.internal.reference.FilterLayer;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.cluster.internal.validation.ValidationLayer;
import io.covey.internal.bridge.Bridge;
import io.covey.internal.call.CallStep;
import io.covey.internal.extension.Activation;
import io.covey.internal.extension.Extensions;
import io.covey.internal.layer.Layer;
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

/** The layers between a server and a service. */
public final class ServiceChain {
  private ServiceChain() {}

  /**
   * Puts the service's validation, its filters and its limits around it.
   *
   * @param loader the thread's context class loader while they run
   * @throws ConfigurationException if a setting is bad, even one meant for consumers
   */
  public static <T> Invoker<T> around(
      Invoker<T> service, Extensions extensions, ClassLoader loader, ServiceLimits limits) {
    URL url = service.getUrl();
    ServiceSettings settings = new SettingsResolver(url, extensions).resolve(Map.of(), Map.of());
    url.getParameters()
        .forEach(
            (key, value) -> {
              if (Settings.namesACallback(key)) {
                throw ConfigurationException.badValue(
                    key, value, "none, as only a reference has callbacks");
              }
            });
    Bridge bridge = Bridge.installed();
    List<Filter> filters =
        bridge
            .arrange(
                () -> Activation.of(extensions, Filter.class, "service.filter", url),
                Bridge.Place.PROVIDER)
            .stream()
            .filter(filter -> !(filter instanceof ClusterFilter))
            .toList();
    Invoker<T> call = bridge.aroundService(service);
    call = ValidationLayer.around(call, url, () -> settings, loader);
    call = FilterLayer.around(filters, call);
    return limits.around(ExecutesLayer.around(inContext(call, loader), settings), settings);
  }

  /** Gives the request its {@link RpcContext}, and the reply what was set there. */
  private static <T> Invoker<T> inContext(Invoker<T> filtered, ClassLoader loader) {
    return new Layer<>(filtered) {
      @Override
      public CompletableFuture<Result> invokeAsync(Invocation request) {
        CallStep step = CallStep.serving(request);
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(loader);
        try {
          return step.run(this, () -> CallStep.passOn(next, step.invocation()));
        } finally {
          thread.setContextClassLoader(before);
        }
      }
    };
  }
}
