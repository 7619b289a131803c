package io.covey.bootstrap.internal.observe;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.call.Futures;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.layer.Layer;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The traffic of the last seconds, and the last calls that went wrong, for the status page.
 * Thread-safe.
 */
public final class RecentCalls implements Observer {
  private static final int MAX_KEPT = 15;
  private static final long SWEEP_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final LongSupplier nanoTime;
  private final Map<Place, TrafficWindow> windows = new ConcurrentHashMap<>();
  private volatile long sweptNanos;

  @GuardedBy("this")
  private final Deque<FailedCall> failures = new ArrayDeque<>();

  /** Kept apart, since everyday business exceptions would push the failures out. */
  @GuardedBy("this")
  private final Deque<FailedCall> exceptions = new ArrayDeque<>();

  /** The address is a provider's for an attempt, and otherwise empty. */
  private record Place(Stage stage, String service, String address) {}

  public RecentCalls(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    this.sweptNanos = nanoTime.getAsLong();
  }

  public TrafficWindow.Figures ofReference(String key) {
    return figures(new Place(Stage.CALL, key, ""));
  }

  public TrafficWindow.Figures ofProvider(String referenceKey, String address) {
    return figures(new Place(Stage.ATTEMPT, referenceKey, address));
  }

  public TrafficWindow.Figures ofService(String key) {
    return figures(new Place(Stage.REQUEST, key, ""));
  }

  private TrafficWindow.Figures figures(Place place) {
    TrafficWindow window = windows.get(place);
    return window == null ? TrafficWindow.Figures.NONE : window.figures(nanoTime.getAsLong());
  }

  /** The newest first. */
  public synchronized List<FailedCall> failedCalls() {
    return Stream.concat(failures.stream(), exceptions.stream())
        .sorted(Comparator.comparingLong(FailedCall::atMillis).reversed())
        .toList();
  }

  @Override
  public <T> UnaryOperator<Invoker<T>> layer(
      Stage stage, ServiceDescriptor<T> service, String key) {
    return invoker -> new Counted<>(invoker, stage, key);
  }

  private void count(Place place, Outcome outcome, long tookNanos, long now) {
    if (!windows.containsKey(place) && now - sweptNanos > SWEEP_NANOS) {
      // Providers come and go, and those that have gone must not add up.
      sweptNanos = now;
      windows.values().removeIf(window -> window.figures(now).calls() == 0);
    }
    windows.computeIfAbsent(place, unused -> new TrafficWindow(now)).add(outcome, tookNanos, now);
  }

  private synchronized void keep(FailedCall call, boolean threw) {
    Deque<FailedCall> kept = threw ? exceptions : failures;
    kept.addFirst(call);
    if (kept.size() > MAX_KEPT) {
      kept.removeLast();
    }
  }

  private final class Counted<T> extends Layer<T> {
    private final Stage stage;
    private final String key;

    /** Made at the first call: a provider's URL is costly, and many providers are never called. */
    private volatile @Nullable Place place;

    Counted(Invoker<T> next, Stage stage, String key) {
      super(next);
      this.stage = stage;
      this.key = key;
    }

    @Override
    public CompletableFuture<Result> invokeAsync(Invocation invocation) {
      long start = nanoTime.getAsLong();
      return Observer.recorded(
          Futures.invoke(next, invocation),
          (result, failure) -> {
            long now = nanoTime.getAsLong();
            Outcome outcome = Outcome.of(result, failure);
            count(place(), outcome, now - start, now);
            if (stage != Stage.ATTEMPT && (outcome.isFailure() || outcome == Outcome.EXCEPTION)) {
              keep(
                  FailedCall.of(
                      stage == Stage.REQUEST, key, invocation, result, failure, now - start),
                  !outcome.isFailure());
            }
          },
          Runnable::run);
    }

    private Place place() {
      Place known = place;
      if (known == null) {
        known = new Place(stage, key, stage == Stage.ATTEMPT ? getUrl().getAddress() : "");
        place = known;
      }
      return known;
    }
  }
}
