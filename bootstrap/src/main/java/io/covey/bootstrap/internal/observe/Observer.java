package io.covey.bootstrap.internal.observe;

import io.covey.cluster.internal.service.ServiceLimits;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Server;
import io.covey.registry.Registry;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.slf4j.LoggerFactory;

/** Watches one application. With no observer, nothing stands in the way of a call. Thread-safe. */
public interface Observer {
  /** Where in the way of a call a layer stands. */
  enum Stage {
    /** Behind the proxy, around all attempts. */
    CALL,
    /** Around one provider. */
    ATTEMPT,
    /** Around a service and its filters. */
    REQUEST
  }

  /** What wraps the invokers of one reference or service at that stage. */
  <T> UnaryOperator<Invoker<T>> layer(Stage stage, ServiceDescriptor<T> service, String key);

  default void watchRegistry(Registry registry) {}

  /** Called again whenever the port may have gained a pool. */
  default void watchPort(Server server) {}

  default void watchService(String key, LongSupplier callsInFlight, ServiceLimits limits) {}

  default void watchReference(LiveReference reference) {}

  /** The reference has closed. */
  default void forgetReference(LiveReference reference) {}

  default void close() {}

  /**
   * Passes a call's outcome on once it is recorded. Telemetry that breaks must not fail calls, so
   * the outcome gets through whatever the recorder or the scope throws.
   *
   * @param scope runs the continuations, on the same thread
   */
  static CompletableFuture<Result> recorded(
      CompletableFuture<Result> call, CallFuture.Ending recorder, Executor scope) {
    return CallFuture.after(
        call,
        (result, failure) -> harmless(() -> recorder.ended(result, failure)),
        continuations -> {
          harmless(() -> scope.execute(continuations));
          continuations.run(); // In case the scope did not; a future ends only once.
        });
  }

  private static void harmless(Runnable telemetry) {
    try {
      telemetry.run();
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Observer.class).debug("Telemetry failed", e);
    }
  }

  /** The layers of all, the first outermost. */
  static <T> UnaryOperator<Invoker<T>> layers(
      List<Observer> observers, Stage stage, ServiceDescriptor<T> service, URL url) {
    List<UnaryOperator<Invoker<T>>> layers =
        observers.stream().map(each -> each.layer(stage, service, url.getServiceKey())).toList();
    return invoker -> {
      Invoker<T> chain = invoker;
      for (int i = layers.size() - 1; i >= 0; i--) {
        chain = layers.get(i).apply(chain);
      }
      return chain;
    };
  }
}
