package io.covey.cluster.internal.strategy;

import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.Deadline;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A call that makes one attempt after another until one succeeds or there is a reason to stop. A
 * hedge may run beside an attempt; a retry waits until both have failed.
 *
 * @param <T> the service interface
 */
final class RetryingCall<T> implements Attempts.Listener {
  /** A pause doubles with each retry, but only so many times. */
  private static final int MAX_DOUBLINGS = 5;

  final CompletableFuture<Result> outcome = new CompletableFuture<>();

  private final BuiltInInvoker<T> strategy;
  private final Invocation invocation;
  private final Attempts<T> attempts;
  private final Retries retries;

  // Guarded by this, which only hedges and failures take.
  private int running = 1;
  private int retried;
  private @Nullable String objection;

  RetryingCall(BuiltInInvoker<T> strategy, Invocation invocation, Retries retries) {
    this.strategy = strategy;
    this.invocation = invocation;
    this.attempts = new Attempts<>(strategy, invocation);
    this.retries = retries;
  }

  RetryingCall(BuiltInInvoker<T> strategy, Invocation invocation) {
    this(strategy, invocation, Retries.of(invocation, strategy.settings(invocation)));
  }

  /** Throws {@link RpcException} if there is nobody to call. */
  CompletableFuture<Result> start() {
    strategy.retryBudget().countCall();
    attempts.send(attempts.choose(), this);
    return outcome;
  }

  /** Adds an attempt beside the first, if there is a good provider for it and leave to send it. */
  void hedge(BooleanSupplier mayHedge) {
    Invoker<T> other;
    try {
      other = attempts.choose();
    } catch (RpcException nobody) {
      return;
    }
    synchronized (this) {
      boolean useful =
          !attempts.hasTried(other) && other.isAvailable() && !Provider.isEjected(other);
      if (running != 1 || retried > 0 || outcome.isDone() || !useful || !mayHedge.getAsBoolean()) {
        return;
      }
      running++;
    }
    strategy.counters().hedges.increment();
    attempts.send(other, this);
  }

  @Override
  public void ended(@Nullable Result result, @Nullable RpcException failure) {
    if (failure == null) {
      outcome.complete(result);
      return;
    }
    MethodSettings settings = strategy.settings(invocation);
    String stop;
    Duration pause;
    synchronized (this) {
      objection = objection == null ? attempts.whyNotRepeat(failure) : objection;
      if (--running > 0 || outcome.isDone()) {
        return;
      }
      pause = pause(settings);
      stop = objection == null ? whyNotRetry(failure, settings, pause) : objection;
      if (stop == null) {
        retried++;
        running++;
      }
    }
    if (stop != null) {
      giveUp(stop);
    } else if (pause.isZero()) {
      retry();
    } else {
      strategy
          .environment()
          .clock()
          .schedule(() -> invocation.executor().execute(this::retry), pause);
    }
  }

  /** Half of it is random, so that callers that failed together do not come back together. */
  private Duration pause(MethodSettings settings) {
    long full = settings.get(Settings.RETRY_BACKOFF).toNanos() << Math.min(retried, MAX_DOUBLINGS);
    return Duration.ofNanos(
        full == 0 ? 0 : strategy.environment().random().nextLong(full / 2, full));
  }

  private @Nullable String whyNotRetry(
      RpcException failure, MethodSettings settings, Duration pause) {
    if (retried >= retries.count()) {
      return retries.limit().get() + " allows no more attempts";
    }
    Deadline deadline = invocation.deadline();
    if (deadline != null
        && deadline.millisLeft(strategy.environment().clock().nanoTime()) <= pause.toMillis()) {
      return "no time is left of " + deadline.origin();
    }
    // The budget spares providers, and they never saw an attempt that was not sent.
    boolean affordable =
        failure.getKind() == FailureKind.NOT_SENT
            || !settings.get(Settings.RETRY_BUDGET)
            || strategy
                .retryBudget()
                .trySpend(
                    settings.get(Settings.RETRY_BUDGET_PERCENT),
                    settings.get(Settings.RETRY_BUDGET_MIN));
    if (!affordable) {
      strategy.counters().retriesDenied.increment();
    }
    return affordable
        ? null
        : "this reference's retry budget is spent, at "
            + settings.explain(Settings.RETRY_BUDGET_PERCENT);
  }

  private void retry() {
    try {
      if (!outcome.isDone()) {
        attempts.send(attempts.choose(), this);
      }
    } catch (RpcException nobody) {
      giveUp("there is nobody to retry on (" + nobody.getMessage() + ")");
    }
  }

  private void giveUp(String reason) {
    outcome.completeExceptionally(attempts.giveUp(reason));
  }
}
