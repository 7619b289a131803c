package io.covey.bootstrap.internal.observe;

import io.covey.internal.call.CallContext;
import io.covey.internal.call.Futures;
import io.covey.internal.call.ServedRequest;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.layer.Layer;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.transport.Kind;
import io.micrometer.observation.transport.ReceiverContext;
import io.micrometer.observation.transport.SenderContext;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Micrometer's observations. An invocation carries the one that it belongs to, since its attempts
 * and continuations run on any thread.
 */
public final class Tracing implements Observer {
  private final ObservationRegistry registry;
  private final String application;

  public Tracing(ObservationRegistry registry, String application) {
    this.application = application;
    this.registry = registry;
  }

  @Override
  public <T> UnaryOperator<Invoker<T>> layer(
      Stage stage, ServiceDescriptor<T> service, String key) {
    var methods = new MethodLabels(service);
    return invoker -> new Observed<>(invoker, stage, key, methods);
  }

  private static @Nullable Observation carriedBy(@Nullable Invocation invocation) {
    return invocation != null && invocation.trace() instanceof Observation own ? own : null;
  }

  private static Executor scopeOf(@Nullable Observation observation) {
    return task -> {
      if (observation == null) {
        task.run();
        return;
      }
      try (Observation.Scope scope = observation.openScope()) {
        task.run();
      }
    };
  }

  private static void stop(
      Observation observation, @Nullable Result result, @Nullable Throwable failure) {
    Throwable thrown = result == null ? failure : result.getException();
    if (thrown != null) {
      observation.error(Futures.unwrap(thrown));
    }
    observation.lowCardinalityKeyValue("outcome", Outcome.of(result, failure).label()).stop();
  }

  private final class Observed<T> extends Layer<T> {
    private final Stage stage;
    private final String word;
    private final String key;
    private final MethodLabels methods;

    Observed(Invoker<T> next, Stage stage, String key, MethodLabels methods) {
      super(next);
      this.stage = stage;
      this.word = stage.name().toLowerCase(Locale.ROOT);
      this.key = key;
      this.methods = methods;
    }

    @Override
    public CompletableFuture<Result> invokeAsync(Invocation invocation) {
      if (registry.isNoop()) {
        return next.invokeAsync(invocation);
      }
      return switch (stage) {
        case CALL -> call(invocation);
        case ATTEMPT -> attempt(invocation);
        case REQUEST -> request(invocation);
      };
    }

    /** Continuations run in the caller's scope, so that the calls they make join its trace. */
    private CompletableFuture<Result> call(Invocation invocation) {
      Observation parent = registry.getCurrentObservation();
      if (parent == null) {
        ServedRequest served = CallContext.current().served();
        parent = served == null ? null : carriedBy(served.request());
      }
      return run(start(new Observation.Context(), parent, invocation), invocation, scopeOf(parent));
    }

    private CompletableFuture<Result> attempt(Invocation invocation) {
      var headers = new HashMap<String, String>();
      var context =
          new SenderContext<Map<String, String>>(
              (carrier, name, value) -> headers.put(name, value), Kind.CLIENT);
      context.setCarrier(headers);
      Observation attempt =
          start(context, carriedBy(invocation), invocation)
              .highCardinalityKeyValue("server.address", getUrl().getHost())
              .highCardinalityKeyValue("server.port", String.valueOf(getUrl().getPort()));
      // What was forwarded from the request being served describes the hop before this one.
      Invocation sent =
          headers.containsKey("traceparent")
              ? invocation.withAttachment("tracestate", null)
              : invocation;
      for (var header : headers.entrySet()) {
        sent = sent.withAttachment(header.getKey(), header.getValue());
      }
      return run(attempt, sent, Runnable::run);
    }

    private CompletableFuture<Result> request(Invocation request) {
      Observation inProcess = carriedBy(request);
      if (inProcess != null) {
        return run(start(new Observation.Context(), inProcess, request), request, Runnable::run);
      }
      var context =
          new ReceiverContext<Invocation>(
              (carrier, name) -> request.getAttachment(name), Kind.SERVER);
      context.setCarrier(request);
      return run(start(context, null, request), request, Runnable::run);
    }

    private Observation start(
        Observation.Context context, @Nullable Observation parent, Invocation invocation) {
      String method = methods.of(invocation);
      Observation observation =
          Observation.createNotStarted("covey.observed." + word, () -> context, registry)
              .parentObservation(parent)
              .contextualName(word + ' ' + invocation.getServiceName() + '/' + method)
              .lowCardinalityKeyValue("application", application)
              .lowCardinalityKeyValue("rpc.system", "apache_dubbo")
              .lowCardinalityKeyValue("rpc.service", key)
              .lowCardinalityKeyValue("rpc.method", method);
      // Tracers prefer the thread's span to the given parent, and a retry runs on any thread.
      boolean current = parent == registry.getCurrentObservation();
      scopeOf(current ? null : parent).execute(observation::start);
      return observation;
    }

    private CompletableFuture<Result> run(
        Observation observation, Invocation invocation, Executor continuations) {
      CompletableFuture<Result> call;
      try (Observation.Scope scope = observation.openScope()) {
        call = Futures.invoke(next, invocation.withTrace(observation));
      }
      return Observer.recorded(
          call, (result, failure) -> stop(observation, result, failure), continuations);
    }
  }
}
