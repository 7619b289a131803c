package io.covey.cluster.strategy;

import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.Clock;
import io.covey.internal.Environment;
import io.covey.internal.StormLog;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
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
  private static final int DEFAULT_RETRIES = 3;
  private static final long MAX_PAUSE_MILLIS = Duration.ofHours(1).toMillis();

  private final AsyncClusterInvoker<T> strategy;
  private final StormLog drops;
  private final AtomicLong dropped = new AtomicLong();

  // Guarded by this.
  private final Set<Task> queued = new LinkedHashSet<>();
  private boolean closed;

  FailbackQueue(AsyncClusterInvoker<T> strategy) {
    this.strategy = strategy;
    this.drops = new StormLog(log, strategy.environment().clock());
  }

  /** Makes the first attempt. The future never fails. */
  CompletableFuture<Result> call(Invocation invocation) {
    var outcome = new CompletableFuture<Result>();
    var task = new Task(invocation.awaitedBy(null).withDeadline(null), retriesOf(invocation));
    task.attempt(invocation, outcome::complete);
    return outcome;
  }

  private int retriesOf(Invocation invocation) {
    MethodSettings settings = strategy.settings(invocation);
    boolean chosen =
        settings.isSet(Settings.RETRIES) || invocation.getAttachment("retries") != null;
    int count = Retries.of(invocation, settings).count();
    return chosen && count >= 0 ? count : DEFAULT_RETRIES;
  }

  /** Drops what is waiting. A retry that is under way may still succeed. */
  void close() {
    List<Task> waiting;
    synchronized (this) {
      closed = true;
      waiting = queued.stream().filter(Task::stopWaiting).toList();
    }
    waiting.forEach(task -> task.drop("the reference was closed"));
    drops.flush();
  }

  /** One call. Only one of its attempts is under way at a time. */
  private final class Task {
    private final Invocation invocation;
    private final int retries;
    private int retried;
    private @Nullable Invoker<T> lastProvider;
    private String lastFailure = "";
    private Clock.@Nullable Timer timer;

    Task(Invocation invocation, int retries) {
      this.invocation = invocation;
      this.retries = retries;
    }

    void attempt(Invocation call, Consumer<Result> done) {
      var attempts = new Attempts<>(strategy, call);
      Attempts.Listener listener =
          (result, failure) -> {
            if (failure == null) {
              leaveQueue();
            } else {
              failed(attempts, failure);
            }
            done.accept(result == null ? Result.empty() : result);
          };
      try {
        attempts.send(attempts.choose(lastProvider), listener);
      } catch (RpcException nobody) {
        listener.ended(null, nobody);
      }
    }

    private void failed(Attempts<T> attempts, RpcException failure) {
      lastProvider = attempts.lastProvider();
      lastFailure = (lastProvider == null ? "" : lastProvider + ": ") + Attempts.oneLine(failure);
      String objection = attempts.whyNotRepeat(failure);
      if (objection == null && retried >= retries) {
        objection = "retries=" + retries + " allows no more attempts";
      }
      if (objection == null) {
        invocation.arguments().freeze(invocation.scope().codec());
        objection = enqueue();
      }
      if (objection != null) {
        drop(objection);
      }
    }

    /** Returns why it cannot wait for another attempt, or null if it does. */
    private @Nullable String enqueue() {
      MethodSettings settings = strategy.settings(invocation);
      double pause =
          (double) settings.get(Settings.FAILBACK_PERIOD).toMillis()
              * Math.pow(settings.get(Settings.FAILBACK_BACKOFF), retried);
      Environment environment = strategy.environment();
      synchronized (FailbackQueue.this) {
        if (closed) {
          return "the reference was closed";
        }
        if (!queued.contains(this) && queued.size() >= settings.get(Settings.FAILBACK_TASKS)) {
          return "the queue is full at " + settings.explain(Settings.FAILBACK_TASKS);
        }
        queued.add(this);
        timer =
            environment
                .clock()
                .schedule(
                    () -> environment.callbacks().execute(this::retry),
                    Duration.ofMillis((long) Math.min(pause, (double) MAX_PAUSE_MILLIS)));
        return null;
      }
    }

    private void retry() {
      if (stopWaiting()) {
        retried++;
        attempt(invocation, result -> {});
      }
    }

    /** Returns true for the one caller that ends the wait: the timer, or closing. */
    boolean stopWaiting() {
      synchronized (FailbackQueue.this) {
        if (timer == null) {
          return false;
        }
        timer.cancel();
        timer = null;
        return true;
      }
    }

    private void leaveQueue() {
      if (retried > 0 || !lastFailure.isEmpty()) {
        synchronized (FailbackQueue.this) {
          queued.remove(this);
        }
      }
    }

    void drop(String reason) {
      leaveQueue();
      long number = dropped.incrementAndGet();
      drops.warn(
          () ->
              "Failback drop %d: %s, because %s. Last failure: %s"
                  .formatted(number, invocation, reason, lastFailure));
    }
  }
}
