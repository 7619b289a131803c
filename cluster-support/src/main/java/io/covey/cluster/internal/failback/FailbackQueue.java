package io.covey.cluster.internal.failback;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.strategy.BuiltInInvoker;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallStep;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.log.StormLog;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The calls of one reference that wait for another attempt. Each has its own timer, so a slow retry
 * delays no other. Thread-safe.
 *
 * @param <T> the service interface
 */
final class FailbackQueue<T> {
  private static final Logger log = LoggerFactory.getLogger(FailbackCluster.class);

  /** Keeps a backlog from reaching the providers all at once after a restart. */
  private static final Duration RESUME_SPACING = Duration.ofMillis(5);

  final BuiltInInvoker<T> strategy;
  private final @Nullable Journal journal;
  private final StormLog warnings;
  private final AtomicLong dropped = new AtomicLong();
  private final AtomicLong buried = new AtomicLong();

  /** A call has a timer unless it is being retried or recorded. */
  @GuardedBy("this")
  private final Map<FailbackCall<T>, Clock.@Nullable Timer> queued = new LinkedHashMap<>();

  @GuardedBy("this")
  private boolean closed;

  FailbackQueue(BuiltInInvoker<T> strategy, @Nullable Journal journal) {
    this.strategy = strategy;
    this.journal = journal;
    this.warnings = new StormLog(log, strategy.environment().clock());
  }

  /** Takes up the calls that an earlier run left in the store. */
  void resume() {
    if (journal == null) {
      return;
    }
    List<StoredCall> left = journal.claim();
    for (int i = 0; i < left.size(); i++) {
      DurableCall.resume(this, journal, left.get(i), RESUME_SPACING.multipliedBy(i));
    }
    if (!left.isEmpty()) {
      String service = strategy.getUrl().getServiceKey();
      log.info("Failback took up {} calls to {} from {}", left.size(), service, journal);
    }
  }

  /**
   * Makes the first attempt. A failback call is meant to arrive whether or not its caller waits, so
   * a cancel ends only the returned future.
   */
  CompletableFuture<Result> call(Invocation invocation) {
    // Storing a call must not wait for the application's continuations, as its own executor may.
    boolean blocking = invocation.mayBlock();
    Invocation call = CallStep.begin(blocking ? invocation : invocation.runOn(null)).invocation();
    CompletableFuture<Result> settled =
        journal == null
            ? new FailbackCall<>(this, call).start(call)
            : DurableCall.start(this, journal, call);
    Executor callers = blocking || settled.isDone() ? Runnable::run : invocation.executor();
    var outcome = new CallFuture();
    outcome.when(
        settled, (result, failure) -> callers.execute(() -> outcome.settle(result, failure)));
    return outcome;
  }

  /** Gives the call a place, unless it has none yet and the limit is reached. */
  synchronized boolean admit(FailbackCall<T> call, int limit) {
    if (!queued.containsKey(call)) {
      if (queued.size() >= limit) {
        return false;
      }
      strategy.reference().counters().failbackWaiting.incrementAndGet();
    }
    queued.put(call, null);
    return true;
  }

  /** Has an admitted call retried after the pause, or abandoned if the queue closes first. */
  void retryLater(FailbackCall<T> call, Duration pause) {
    Clock clock = strategy.environment().clock();
    Runnable wake =
        () -> {
          if (stopWaiting(call)) {
            call.retry();
          }
        };
    synchronized (this) {
      if (!closed) {
        queued.put(call, clock.schedule(() -> call.invocation.resume(wake), pause));
        return;
      }
    }
    call.abandon();
  }

  /** Returns true for the one caller that ends the wait: the timer, or closing. */
  private synchronized boolean stopWaiting(FailbackCall<T> call) {
    Clock.Timer timer = queued.replace(call, null);
    if (timer != null) {
      timer.cancel();
    }
    return timer != null;
  }

  synchronized void remove(FailbackCall<T> call) {
    if (queued.keySet().remove(call)) {
      strategy.reference().counters().failbackWaiting.decrementAndGet();
    }
  }

  void countDrop(Object call, String why) {
    strategy.reference().counters().failbackDrops.increment();
    long number = dropped.incrementAndGet();
    warnings.warn(() -> "Failback drop %d: %s, because %s".formatted(number, call, why));
  }

  void countDeadLetter(Object call, String why) {
    strategy.reference().counters().failbackDeadLetters.increment();
    long number = buried.incrementAndGet();
    warnings.warn(() -> "Failback dead letter %d: %s, because %s".formatted(number, call, why));
  }

  void warn(String line) {
    warnings.warn(() -> line);
  }

  /** Abandons what is waiting. A retry that is under way may still succeed. */
  void close() {
    List<FailbackCall<T>> waiting;
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      waiting = List.copyOf(queued.keySet()).stream().filter(this::stopWaiting).toList();
    }
    waiting.forEach(FailbackCall::abandon);
    if (journal != null) {
      journal.close();
    }
    warnings.flush();
  }
}
