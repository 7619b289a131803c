package io.covey.cluster.internal.failback;

import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.cluster.internal.strategy.Attempts;
import io.covey.cluster.internal.strategy.FailureStory;
import io.covey.cluster.internal.strategy.Retries;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallStep;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * One failback call, kept in memory. Only one of its steps is under way at a time.
 *
 * @param <T> the service interface
 */
class FailbackCall<T> {
  private static final int DEFAULT_RETRIES = 3;
  private static final long MAX_PAUSE_MILLIS = Duration.ofHours(1).toMillis();

  final FailbackQueue<T> queue;
  final Invocation invocation;
  final int retries;
  int retried;
  String lastFailure = "";
  @Nullable Invoker<T> lastProvider;

  FailbackCall(FailbackQueue<T> queue, Invocation invocation) {
    this(queue, invocation, retriesOf(invocation, queue.strategy.settings(invocation)));
  }

  FailbackCall(FailbackQueue<T> queue, Invocation invocation, int retries) {
    this.queue = queue;
    this.invocation = CallStep.inBackground(invocation.runOn(null).withDeadline(null)).invocation();
    this.retries = retries;
  }

  private static int retriesOf(Invocation invocation, MethodSettings settings) {
    boolean chosen =
        settings.isSet(Settings.RETRIES)
            || invocation.getAttachment(Settings.RETRIES.name()) != null;
    int count = Retries.of(invocation, settings).count();
    return chosen && count >= 0 ? count : DEFAULT_RETRIES;
  }

  /** Makes an attempt. The future completes once what follows from it is settled. */
  final CompletableFuture<Result> start(Invocation call) {
    var attempts = new Attempts<>(queue.strategy, call);
    CallFuture outcome = attempts.outcome;
    Attempts.Listener listener =
        (result, failure) -> {
          if (failure == null) {
            delivered(call.executor(), () -> outcome.settle(result, null));
          } else {
            failed(attempts, failure, call.executor(), () -> outcome.succeed(Result.empty()));
          }
        };
    try {
      attempts.send(attempts.chooseAvoiding(lastProvider), listener);
    } catch (RpcException nobody) {
      listener.ended(null, nobody);
    }
    return outcome;
  }

  private void failed(Attempts<T> attempts, RpcException failure, Executor on, Runnable then) {
    lastProvider = attempts.lastProvider();
    lastFailure = (lastProvider == null ? "" : lastProvider + ": ") + FailureStory.oneLine(failure);
    if (retried > 0 && failure.getKind().didNotRun() && queue.strategy.isDestroyed()) {
      retried--; // Closing came in between, which is not the call's fault.
    }
    String objection = attempts.whyNotRepeat(failure);
    if (objection == null && retried >= retries) {
      objection = "retries=" + retries + " allows no more attempts";
    }
    if (objection == null && !queue.admit(this, queueLimit())) {
      objection = "the queue is full at " + settings().explain(Settings.FAILBACK_TASKS);
    }
    if (objection == null) {
      keep(on, then);
    } else {
      giveUp(objection, on, then);
    }
  }

  int queueLimit() {
    return settings().get(Settings.FAILBACK_TASKS);
  }

  /** {@code then} runs on this thread, or else on the executor. */
  void delivered(Executor on, Runnable then) {
    if (!lastFailure.isEmpty()) {
      queue.remove(this);
    }
    then.run();
  }

  /** Has the call wait for a retry. {@code then} runs on this thread, or else on the executor. */
  void keep(Executor on, Runnable then) {
    invocation.arguments().freeze(invocation.scope().codec());
    queue.retryLater(this, pause());
    then.run();
  }

  /** Ends the call's attempts. {@code then} runs on this thread, or else on the executor. */
  void giveUp(String objection, Executor on, Runnable then) {
    drop(objection);
    then.run();
  }

  void retry() {
    retried++;
    start(invocation);
  }

  /** The queue was closed while the call waited. */
  void abandon() {
    drop("the reference was closed");
  }

  final void drop(String objection) {
    queue.remove(this);
    queue.countDrop(invocation, withLastFailure(objection));
  }

  final String withLastFailure(String objection) {
    return objection + ". Last failure: " + lastFailure;
  }

  final Duration pause() {
    MethodSettings settings = settings();
    double millis =
        (double) settings.get(Settings.FAILBACK_PERIOD).toMillis()
            * Math.pow(settings.get(Settings.FAILBACK_BACKOFF), retried);
    return Duration.ofMillis((long) Math.min(millis, (double) MAX_PAUSE_MILLIS));
  }

  final MethodSettings settings() {
    return queue.strategy.settings(invocation);
  }
}
