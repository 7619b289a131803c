package io.covey.cluster.internal.strategy;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.Deadline;
import io.covey.internal.call.Refusal;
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

  private static final String CALLER_GONE = "it was cancelled or interrupted";

  private final BuiltInInvoker<T> strategy;
  private final Invocation invocation;
  private final Attempts<T> attempts;
  private final Retries retries;

  // Only hedges and failures take the lock.
  @GuardedBy("this")
  private int running;

  @GuardedBy("this")
  private int retried;

  @GuardedBy("this")
  private @Nullable String objection;

  RetryingCall(BuiltInInvoker<T> strategy, Invocation invocation, Retries retries) {
    this.strategy = strategy;
    this.invocation = invocation;
    this.attempts = new Attempts<>(strategy, invocation, new RetryOn(strategy, invocation));
    this.retries = retries;
    this.running = 1;
  }

  RetryingCall(BuiltInInvoker<T> strategy, Invocation invocation) {
    this(strategy, invocation, Retries.of(invocation, strategy.settings(invocation)));
  }

  /** Throws {@link RpcException} if there is nobody to call. */
  CompletableFuture<Result> start() {
    attempts.send(attempts.choose(), this);
    return attempts.outcome;
  }

  /** Adds an attempt beside the first, if there is a good provider for it and leave to send it. */
  void hedge(BooleanSupplier mayHedge) {
    Invoker<T> other;
    try {
      other = attempts.chooseHedge();
    } catch (RpcException nobody) {
      return;
    }
    boolean useful =
        !attempts.hasTried(other)
            && other.isAvailable()
            && !Provider.isEjected(other)
            && !Provider.refuses(other, invocation)
            && !Provider.isFull(other, invocation.getMethodName());
    synchronized (this) {
      if (running != 1 || retried > 0 || attempts.isOver() || !useful || !mayHedge.getAsBoolean()) {
        return;
      }
      running++;
    }
    strategy.reference().counters().hedges.increment();
    attempts.send(other, this);
  }

  @Override
  public synchronized boolean hasRetriesLeft() {
    return retried < retries.count();
  }

  @Override
  public void ended(@Nullable Result result, @Nullable RpcException failure) {
    if (failure == null) {
      attempts.outcome.settle(result, null);
      return;
    }
    MethodSettings settings = strategy.settings(invocation);
    boolean threw = attempts.anyThrew();
    // The provider that threw would throw again.
    boolean nobodyElse = threw && !attempts.hasUntried();
    String stop;
    Duration pause;
    synchronized (this) {
      // That one provider refuses the call says nothing about the one that is still at work.
      if (objection == null && !(running > 1 && failure.refusal().isLasting())) {
        objection = attempts.whyNotRepeat(failure);
      }
      if (--running > 0 || attempts.outcome.isDone()) {
        return;
      }
      pause = pause(settings);
      if (objection == null && nobodyElse) {
        objection = "every provider has been tried";
      }
      stop = objection == null ? whyNotRetry(failure, settings, pause) : objection;
      if (stop == null) {
        retried++;
        running++;
      }
    }
    if (stop == null && threw) {
      strategy.reference().counters().exceptionRetries.increment();
    }
    if (stop != null) {
      giveUp(stop);
    } else if (pause.isZero()) {
      retry();
    } else {
      retryAfter(pause);
    }
  }

  /** Half of it is random, so that callers that failed together do not come back together. */
  @GuardedBy("this")
  private Duration pause(MethodSettings settings) {
    long full = settings.get(Settings.RETRY_BACKOFF).toNanos() << Math.min(retried, MAX_DOUBLINGS);
    return Duration.ofNanos(
        full == 0 ? 0 : strategy.environment().random().nextLong(full / 2, full));
  }

  @GuardedBy("this")
  private @Nullable String whyNotRetry(
      RpcException failure, MethodSettings settings, Duration pause) {
    if (attempts.isOver()) {
      return CALLER_GONE;
    } else if (retried >= retries.count()) {
      return retries.limit().get() + " allows no more attempts";
    } else if (failure.refusal() == Refusal.AT_LIMIT && pause.isZero()) {
      return "no provider has room";
    }
    Deadline deadline = invocation.deadline();
    if (deadline != null
        && deadline.millisLeft(strategy.environment().clock().nanoTime()) <= pause.toMillis()) {
      return "no time is left of " + deadline.origin();
    }
    // The budget spares providers in trouble, and neither of these two is a sign of that.
    boolean free = failure.getKind() == FailureKind.NOT_SENT || failure.refusal().isLasting();
    return free || attempts.trySpendBudget()
        ? null
        : "this reference's retry budget is spent, at "
            + settings.explain(Settings.RETRY_BUDGET_PERCENT);
  }

  private void retryAfter(Duration pause) {
    CompletableFuture<Boolean> over = strategy.reference().retryPauses().start(pause);
    invocation.onAbandon(() -> over.complete(false));
    over.thenAccept(
        timeIsUp ->
            invocation.resume(
                () ->
                    attempts.outcome.guard(
                        () -> {
                          if (timeIsUp && !attempts.isOver()) {
                            retry();
                          } else {
                            giveUp(attempts.isOver() ? CALLER_GONE : "the reference is closed");
                          }
                        })));
  }

  private void retry() {
    try {
      attempts.send(attempts.choose(), this);
    } catch (RpcException nobody) {
      giveUp("there is nobody to retry on (" + nobody.getMessage() + ")");
    }
  }

  private void giveUp(String reason) {
    RpcException story = attempts.giveUp(reason);
    Result thrown = attempts.lastThrown();
    if (thrown == null) {
      attempts.outcome.fail(story);
      return;
    }
    // The caller gets the exception that it knows, with the story beside it.
    String why =
        story.getMessage() + "\n  " + strategy.settings(invocation).explain(Settings.RETRY_ON);
    requireNonNull(thrown.getException())
        .addSuppressed(new RpcException(RpcException.BIZ_EXCEPTION, why));
    attempts.outcome.succeed(thrown);
  }
}
