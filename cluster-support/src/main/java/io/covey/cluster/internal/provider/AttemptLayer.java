package io.covey.cluster.internal.provider;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.limit.AdaptiveLimit;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.bridge.Bridge;
import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.Deadline;
import io.covey.internal.call.Futures;
import io.covey.internal.call.Refusal;
import io.covey.internal.call.SocketAddresses;
import io.covey.internal.concurrent.Clock;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The last layer before the wire. It applies one provider's {@code timeout} and limits to an
 * attempt, and judges the provider by what the wire reports. It stands below the filters, so
 * nothing that a filter does is held against the provider.
 *
 * @param <T> the service interface
 */
final class AttemptLayer<T> implements Invoker<T> {
  private final Provider<T> provider;
  private final Supplier<URL> url;

  private final @Nullable LongAdder shed;

  /**
   * The layer of one provider.
   *
   * @param url the URL that filters are to see
   * @param shed null for a group or registry, which has no adaptive limit
   */
  AttemptLayer(Provider<T> provider, Supplier<URL> url, @Nullable LongAdder shed) {
    this.shed = shed;
    this.provider = provider;
    this.url = url;
  }

  @Override
  public Class<T> getInterface() {
    return provider.getInterface();
  }

  @Override
  public URL getUrl() {
    return url.get();
  }

  @Override
  public boolean isAvailable() {
    return provider.isAvailable();
  }

  @Override
  public void destroy() {
    provider.destroy();
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    CallStep step = invocation.step();
    if (step != null) {
      step.record().attempted(provider.addresses());
    }
    String method = invocation.getMethodName();
    MethodSettings settings = provider.settings(method);
    String own = invocation.getAttachment(Settings.TIMEOUT.name());
    Duration timeout =
        own == null ? settings.get(Settings.TIMEOUT) : Settings.parseForCall(Settings.TIMEOUT, own);
    Load load = provider.load(method);
    AdaptiveLimit limit = load.limit();
    if (limit != null
        && isLimited(invocation, settings)
        && !limit.admit(timeout.toNanos(), provider.environment().clock().nanoTime())) {
      requireNonNull(shed).increment();
      return CompletableFuture.failedFuture(
          RpcException.refused(
              RpcException.LIMIT_EXCEEDED_EXCEPTION,
              FailureKind.NOT_SENT,
              "the provider is " + limit.explain(),
              Refusal.AT_LIMIT));
    }
    return load.tryStart(settings.get(Settings.ACTIVES))
        ? send(invocation, settings, timeout, load)
        : awaitSlot(invocation, settings, timeout, load);
  }

  /** A one-way call has no answer that could be late. */
  private boolean isLimited(Invocation invocation, MethodSettings settings) {
    return shed != null && settings.get(Settings.ADAPTIVE_LIMIT) && !isOneWay(invocation, settings);
  }

  private static boolean isOneWay(Invocation invocation, MethodSettings settings) {
    return !settings.get(Settings.RETURN) || Bridge.installed().isOneWay(invocation);
  }

  /**
   * As in Dubbo, the wait may take the whole timeout, and the attempt then has a timeout of its
   * own.
   */
  private CompletableFuture<Result> awaitSlot(
      Invocation invocation, MethodSettings settings, Duration timeout, Load load) {
    Clock clock = provider.environment().clock();
    long millis = millisAllowed(invocation, timeout, clock.nanoTime());
    if (millis <= 0) {
      return outOfTime(invocation);
    }
    var outcome = new CallFuture();
    Runnable go =
        () -> {
          if (outcome.isAbandoned()) {
            load.release();
          } else {
            outcome.waitFor(send(invocation, settings, timeout, load), outcome::settle);
          }
        };
    var waiter =
        new SlotQueue.Waiter(
            settings.get(Settings.ACTIVES),
            () -> invocation.executor().execute(() -> outcome.guard(go)));
    String full =
        settings.explain(Settings.ACTIVES) + " calls are already waiting for this provider";
    if (!load.slotQueue().add(waiter)) {
      return CompletableFuture.failedFuture(
          notSent(RpcException.LIMIT_EXCEEDED_EXCEPTION, full + ", and too many wait for a slot"));
    }
    Runnable giveUp =
        () -> {
          if (load.slotQueue().remove(waiter)) {
            RpcException failure =
                notSent(
                    RpcException.LIMIT_EXCEEDED_EXCEPTION,
                    full + ", and none ended within " + millis + " ms");
            invocation.executor().execute(() -> outcome.fail(failure));
          }
        };
    Clock.Timer timer = clock.schedule(giveUp, Duration.ofMillis(millis));
    return CallFuture.after(
        outcome,
        (result, failure) -> {
          timer.cancel();
          load.slotQueue().remove(waiter);
        });
  }

  /** Makes the attempt, which holds a slot of the load until it ends. */
  private CompletableFuture<Result> send(
      Invocation invocation, MethodSettings settings, Duration timeout, Load load) {
    Clock clock = provider.environment().clock();
    long start = clock.nanoTime();
    int millis = (int) millisAllowed(invocation, timeout, start);
    if (millis <= 0) {
      load.release();
      return outOfTime(invocation);
    }
    boolean hasDeadline = invocation.deadline() != null;
    // A caller that came with little time left says nothing about the provider.
    boolean hurried =
        hasDeadline && millis < timeout.toMillis() && !settings.isSet(Settings.DEADLINE);
    boolean limited = isLimited(invocation, settings);
    Invocation attempt =
        invocation.asAttempt(
            new AttemptOptions(
                millis, !limited && isOneWay(invocation, settings), limited ? load : null));
    if (hasDeadline || settings.get(Settings.COUNTDOWN)) {
      attempt = attempt.withAttachment(Deadline.ATTACHMENT, millis);
    }
    boolean trial = provider.health.beginAttempt();
    SocketAddresses addresses = provider.addresses();
    var outcome = new CallFuture();
    onCurrentWire(
        attempt,
        outcome,
        (result, failure) -> {
          long now = clock.nanoTime();
          Ejector.Verdict verdict =
              failure != null && Throws.withheldClass(failure) == null
                  ? verdictOn(failure, hurried)
                  : verdictOnAnswer(result, invocation, settings, load, now);
          AdaptiveLimit limit = limited ? load.limit() : null;
          if (limit != null && verdict.isAnswer()) {
            // It was in time, even if this thread has been slow to take it.
            long allowed = TimeUnit.MILLISECONDS.toNanos(millis);
            limit.answered(Math.min(now - start, allowed), allowed, now);
          } else if (limit != null && verdict == Ejector.Verdict.OVERLOADED) {
            limit.crowded();
          }
          provider.noteRefusal(
              invocation, failure instanceof RpcException rpc ? rpc.refusal() : Refusal.NONE, now);
          load.ended(verdict, now - start, timeout.toNanos(), now);
          provider.attemptEnded(invocation.getMethodName(), trial, verdict, start, now);
          outcome.settle(
              result == null || addresses == null ? result : result.from(addresses), failure);
        });
    return outcome;
  }

  /**
   * A provider gets a new wire when its entry changes, which may be while an attempt sets out on
   * the old one. If the attempt did not run there, it takes the new one.
   */
  private void onCurrentWire(Invocation attempt, CallFuture outcome, CallFuture.Ending ending) {
    Invoker<T> wire = provider.wire();
    outcome.waitFor(
        Futures.invoke(wire, attempt),
        (result, failure) -> {
          if (failure instanceof RpcException rpc
              && !wire.equals(provider.wire())
              && !rpc.isTimeout()
              && (rpc.getKind() == FailureKind.NOT_SENT || rpc.refusal() == Refusal.TOKEN)) {
            onCurrentWire(attempt, outcome, ending);
          } else {
            ending.ended(result, failure);
          }
        });
  }

  private static long millisAllowed(Invocation invocation, Duration timeout, long nowNanos) {
    Deadline deadline = invocation.deadline();
    return Math.min(
        timeout.toMillis(), deadline == null ? Long.MAX_VALUE : deadline.millisLeft(nowNanos));
  }

  private static CompletableFuture<Result> outOfTime(Invocation invocation) {
    return CompletableFuture.failedFuture(
        notSent(
            RpcException.TIMEOUT_TERMINATE,
            "no time is left of " + requireNonNull(invocation.deadline()).origin()));
  }

  private static RpcException notSent(int code, String reason) {
    return new RpcException(code, FailureKind.NOT_SENT, reason, null);
  }

  /** There is no result if the service threw something that could not be sent. */
  private static Ejector.Verdict verdictOnAnswer(
      @Nullable Result result,
      Invocation invocation,
      MethodSettings settings,
      Load load,
      long nowNanos) {
    boolean threw = result == null || Throws.isUndeclared(result, invocation);
    if (Throws.isFairSample(invocation, settings, load, nowNanos)) {
      load.countAnswer(threw);
    }
    return threw ? Ejector.Verdict.THREW : Ejector.Verdict.WELL;
  }

  private static Ejector.Verdict verdictOn(Throwable thrown, boolean hurried) {
    if (thrown instanceof CancellationException) {
      return Ejector.Verdict.UNKNOWN;
    }
    RpcException failure = RpcException.from(thrown);
    if (failure.refusal() == Refusal.OVERLOAD) {
      return Ejector.Verdict.OVERLOADED;
    }
    boolean blameless =
        failure.isTimeout()
            ? hurried
            : failure.getKind() == FailureKind.FUTILE
                || failure.getKind() == FailureKind.NOT_SENT
                || failure.refusal().isLasting();
    return blameless ? Ejector.Verdict.UNKNOWN : Ejector.Verdict.UNWELL;
  }
}
