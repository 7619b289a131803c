package io.covey.cluster.internal.reference;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.settings.Settings;
import io.covey.extension.BeanLookup;
import io.covey.internal.bridge.Bridge;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.layer.Layer;
import io.covey.internal.layer.PassOn;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells beans of a method's calls: {@code oninvoke} before each, and {@code onreturn} or {@code
 * onthrow} when it ends. What they throw does not change the call's outcome.
 *
 * @param <T> the service interface
 */
final class CallbackLayer<T> extends Layer<T> {
  private static final Logger log = LoggerFactory.getLogger(CallbackLayer.class);

  private final Map<String, Callbacks> byMethod;

  private record Callbacks(
      @Nullable Callback onInvoke, @Nullable Callback onReturn, @Nullable Callback onThrow) {}

  private CallbackLayer(Invoker<T> next, Map<String, Callbacks> byMethod) {
    super(new PassOn<>(next));
    this.byMethod = byMethod;
  }

  /**
   * Finds a reference's callbacks, and returns what adds the layer if there are any.
   *
   * @throws ConfigurationException if one does not exist or does not fit
   */
  static <T> UnaryOperator<Invoker<T>> of(
      ServiceDescriptor<T> service, URL consumer, BeanLookup beans) {
    var byMethod = new HashMap<String, Callbacks>();
    for (String key : consumer.getParameters().keySet()) {
      if (Settings.namesACallback(key)) {
        byMethod.computeIfAbsent(
            key.substring(0, key.indexOf('.')),
            method -> {
              var finder = new Callback.Finder(service, method, consumer, beans);
              return new Callbacks(finder.onInvoke(), finder.onReturn(), finder.onThrow());
            });
      }
    }
    return next -> byMethod.isEmpty() ? next : new CallbackLayer<>(next, byMethod);
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    Callbacks callbacks = byMethod.get(invocation.getMethodName());
    CallStep step = CallStep.begin(invocation);
    Invocation own = step.invocation();
    if (callbacks == null) {
      return step.run(this, () -> next.invokeAsync(own));
    }
    return step.run(
        this,
        () -> {
          tell(callbacks, callbacks.onInvoke(), null, own);
          return CallFuture.after(
              next.invokeAsync(own),
              (result, failure) -> {
                if (result == null) {
                  tellOfThrow(callbacks, RpcException.from(requireNonNull(failure)), own);
                } else if (result.getException() != null) {
                  tellOfThrow(callbacks, result.getException(), own);
                } else {
                  tell(callbacks, callbacks.onReturn(), result.getValue(), own);
                }
              });
        });
  }

  private static void tell(
      Callbacks all, @Nullable Callback callback, @Nullable Object value, Invocation call) {
    Throwable thrown = callback == null ? null : callback.run(value, call.arguments().values());
    if (thrown != null && !tellOfThrow(all, thrown, call)) {
      log.warn("The callback {} of {} threw", callback, call, thrown);
    }
  }

  /** Returns whether there is a callback that takes it. */
  private static boolean tellOfThrow(Callbacks all, Throwable thrown, Invocation call) {
    Throwable told = Bridge.installed().forCaller(thrown);
    Callback callback = all.onThrow();
    if (callback == null || !callback.takes(told)) {
      return false;
    }
    Throwable again = callback.run(told, call.arguments().values());
    if (again != null) {
      log.warn("The callback {} of {} threw", callback, call, again);
    }
    return true;
  }
}
