package io.covey.cluster.strategy;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.Clock;
import io.covey.internal.call.Futures;
import io.covey.rpc.Attempt;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The attempts of one call: it makes them, remembers them, and tells their story when the call
 * fails. Safe for attempts that run side by side.
 *
 * @param <T> the service interface
 */
final class Attempts<T> {
  /** Bounds the walk through a large fleet that is all down. */
  private static final int MAX_UNSENT = 16;

  private final AsyncClusterInvoker<T> strategy;
  private final Invocation invocation;
  private final Clock clock;
  private final AtomicReference<List<Try<T>>> tries = new AtomicReference<>(List.of());

  /** Told how an attempt ended: exactly one argument is null. */
  interface Listener {
    void ended(@Nullable Result result, @Nullable RpcException failure);
  }

  private static final class Try<T> {
    final Invoker<T> provider;
    final long startNanos;
    volatile @Nullable Attempt failed;

    Try(Invoker<T> provider, long startNanos) {
      this.provider = provider;
      this.startNanos = startNanos;
    }

    boolean neverSent() {
      Attempt attempt = failed;
      return attempt != null && attempt.failure().getKind() == FailureKind.NOT_SENT;
    }
  }

  Attempts(AsyncClusterInvoker<T> strategy, Invocation invocation) {
    this.strategy = strategy;
    this.invocation = invocation;
    this.clock = strategy.environment().clock();
  }

  /**
   * Chooses from a fresh list, untried providers first.
   *
   * @throws RpcException if the reference is closed or has no provider for the call
   */
  Invoker<T> choose() {
    List<Try<T>> sofar = tries();
    try {
      strategy.checkWhetherDestroyed();
      return strategy.select(
          strategy.getLoadBalance(invocation),
          invocation,
          strategy.list(invocation),
          sofar.isEmpty() ? null : sofar.stream().map(earlier -> earlier.provider).toList());
    } catch (RpcException e) {
      throw e;
    } catch (RuntimeException | Error e) {
      String message = "Choosing a provider for " + invocation + " failed: " + e;
      throw new RpcException(RpcException.UNKNOWN_EXCEPTION, FailureKind.NOT_SENT, message, e);
    }
  }

  /** Calls this provider and no other. */
  void sendOnly(Invoker<T> provider, Listener listener) {
    var attempt = new Try<>(provider, clock.nanoTime());
    tries.updateAndGet(sofar -> append(sofar, attempt));
    Futures.invoke(provider, invocation)
        .whenComplete(
            (result, thrown) -> {
              if (thrown == null && result != null) {
                listener.ended(result, null);
                return;
              }
              RpcException failure =
                  thrown == null
                      ? new RpcException("A filter completed with null in place of a result")
                      : RpcException.from(thrown);
              Duration elapsed = Duration.ofNanos(clock.nanoTime() - attempt.startNanos);
              attempt.failed = new Attempt(provider.toString(), failure, elapsed);
              listener.ended(null, failure);
            });
  }

  /** Calls this provider, or others in its place for as long as nothing gets sent. */
  void send(Invoker<T> provider, Listener listener) {
    sendOnly(
        provider,
        (result, failure) -> {
          boolean unsent = failure != null && failure.getKind() == FailureKind.NOT_SENT;
          Invoker<T> substitute = unsent ? substitute() : null;
          if (substitute == null) {
            listener.ended(result, failure);
          } else {
            send(substitute, listener);
          }
        });
  }

  /** The whole of a call that is sent at most once. */
  CompletableFuture<Result> once(Invoker<T> provider) {
    var outcome = new CompletableFuture<Result>();
    send(
        provider,
        (result, failure) -> {
          if (failure == null) {
            outcome.complete(result);
          } else {
            String cluster = strategy.settings(invocation).explain(Settings.CLUSTER);
            outcome.completeExceptionally(giveUp(cluster + " makes one attempt"));
          }
        });
    return outcome;
  }

  private @Nullable Invoker<T> substitute() {
    if (tries().stream().filter(Try::neverSent).count() >= MAX_UNSENT) {
      return null;
    }
    Invoker<T> next;
    try {
      next = choose();
    } catch (RpcException nobody) {
      return null;
    }
    boolean pointless =
        tries().stream().anyMatch(t -> t.provider == next && (t.failed == null || t.neverSent()));
    return pointless ? null : next;
  }

  private static <E> List<E> append(List<E> list, E element) {
    return list.isEmpty()
        ? List.of(element)
        : Stream.concat(list.stream(), Stream.of(element)).toList();
  }

  private List<Try<T>> tries() {
    return requireNonNull(tries.get());
  }

  List<Attempt> failures() {
    return tries().stream().map(attempt -> attempt.failed).filter(Objects::nonNull).toList();
  }

  /** The failure of the call, once at least one attempt has failed. */
  RpcException giveUp(String reason) {
    List<Attempt> failures = failures();
    // An attempt that was sent says more about the trouble than a later one that was not.
    RpcException cause =
        failures.stream()
            .map(Attempt::failure)
            .reduce((earlier, later) -> isUnsent(later) && !isUnsent(earlier) ? earlier : later)
            .orElseThrow();
    return giveUp(cause.getCode(), kindOfAll(failures, cause.getKind()), reason, cause);
  }

  RpcException giveUp(int code, FailureKind kind, String reason, @Nullable Throwable cause) {
    List<Attempt> failures = failures();
    var story =
        new StringBuilder("Call to " + invocation + " failed, and stopped because " + reason);
    for (int i = 0; i < failures.size(); i++) {
      story.append("\n  attempt ").append(i + 1).append(" on ").append(failures.get(i));
    }
    return new RpcException(code, kind, story.toString(), cause, failures);
  }

  /** A call did not run only if none of its attempts did. */
  private FailureKind kindOfAll(List<Attempt> failures, FailureKind last) {
    boolean noneRan =
        failures.size() == tries().size()
            && failures.stream().allMatch(attempt -> attempt.failure().getKind().didNotRun());
    return last.didNotRun() && !noneRan ? FailureKind.OUTCOME_UNKNOWN : last;
  }

  private static boolean isUnsent(RpcException failure) {
    return failure.getKind() == FailureKind.NOT_SENT;
  }
}
