package io.covey.cluster.internal.service;

import io.covey.cluster.internal.limit.AdaptiveLimit;
import io.covey.cluster.internal.limit.OwnLatency;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.Arrival;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.layer.Layer;
import io.covey.internal.text.Text;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** The adaptive limits of one service's methods, which all its ports share. Thread-safe. */
public final class ServiceLimits {
  /** A generic service takes any name that a caller sends. Beyond this many, they share a limit. */
  private static final int MAX_METHODS = 1024;

  /** A request waits at most 500 ms for a worker, however long its caller would. */
  private static final long LONG_WAIT_NANOS = Duration.ofMillis(100).toNanos();

  private final String service;
  private final Clock clock;
  private final Map<String, OfMethod> byMethod = new ConcurrentHashMap<>();
  private final LongAdder shed = new LongAdder();

  private record OfMethod(AtomicInteger pending, OwnLatency ownLatency, AdaptiveLimit limit) {}

  public ServiceLimits(String service, Clock clock) {
    this.service = service;
    this.clock = clock;
  }

  /** How many requests have been refused. */
  public long shed() {
    return shed.sum();
  }

  /** The limits that are in force, by method. */
  public Map<String, Integer> inForce() {
    return AdaptiveLimit.inForce(byMethod, OfMethod::limit, clock.nanoTime());
  }

  /** Requests whose callers do not say how long they wait pass untouched. */
  <T> Invoker<T> around(Invoker<T> invoker, ServiceSettings settings) {
    return new Layer<>(invoker) {
      @Override
      public CompletableFuture<Result> invokeAsync(Invocation request) {
        Arrival arrival = request.scope().arrival();
        String name = request.getMethodName();
        MethodSettings own = settings.of(name);
        return arrival == null || !own.get(Settings.ADAPTIVE_LIMIT)
            ? next.invokeAsync(request)
            : serve(next, request, arrival, method(name, own));
      }
    };
  }

  private OfMethod method(String name, MethodSettings settings) {
    OfMethod known = byMethod.get(name);
    return known != null
        ? known
        : byMethod.computeIfAbsent(
            byMethod.size() < MAX_METHODS ? name : "",
            key -> {
              var pending = new AtomicInteger();
              var own = new OwnLatency();
              String subject = Text.printable(key) + " of " + service;
              return new OfMethod(
                  pending,
                  own,
                  new AdaptiveLimit(subject, pending::get, () -> settings, own, clock.nanoTime()));
            });
  }

  private CompletableFuture<Result> serve(
      Invoker<?> next, Invocation request, Arrival arrival, OfMethod method) {
    AdaptiveLimit limit = method.limit();
    long start = clock.nanoTime();
    if (start - arrival.nanos() > Math.min(arrival.allowedNanos() / 10, LONG_WAIT_NANOS)) {
      limit.crowded(); // It has waited for a worker.
    }
    if (!limit.admit(arrival.allowedNanos(), start)) {
      shed.increment();
      return CompletableFuture.failedFuture(
          new RpcException(
              RpcException.LIMIT_EXCEEDED_EXCEPTION, request + " is " + limit.explain()));
    }
    method.pending().incrementAndGet();
    CompletableFuture<Result> reply = Futures.invoke(next, request);
    if (!reply.isDone()) {
      return CallFuture.after(reply, (result, failure) -> ended(method, arrival, failure == null));
    }
    ended(method, arrival, !reply.isCompletedExceptionally());
    return reply;
  }

  /** A failure is a filter's refusal or the like, and says nothing of the service's speed. */
  private void ended(OfMethod method, Arrival arrival, boolean answered) {
    method.pending().decrementAndGet();
    if (answered) {
      long now = clock.nanoTime();
      method.ownLatency().answered(now - arrival.nanos());
      method.limit().answered(now - arrival.nanos(), arrival.allowedNanos(), now);
    }
  }
}
