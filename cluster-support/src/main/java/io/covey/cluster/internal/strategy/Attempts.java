package io.covey.cluster.internal.strategy;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.text.Text;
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
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The attempts of one call: it makes them, remembers them, and tells their story when the call
 * fails. Safe for attempts that run side by side.
 *
 * @param <T> the service interface
 */
public final class Attempts<T> {
  /** Bounds the walk through a large fleet that is all down. */
  private static final int MAX_UNSENT = 16;

  /** Attempts that fail at once call each other, so every so many start on a fresh stack. */
  private static final int ATTEMPTS_PER_STACK = 32;

  private final BuiltInInvoker<T> strategy;
  private final Invocation invocation;
  private final Clock clock;
  private final AtomicReference<List<Try<T>>> tries = new AtomicReference<>(List.of());

  /** Told how an attempt ended: exactly one argument is null. */
  public interface Listener {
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

  public Attempts(BuiltInInvoker<T> strategy, Invocation invocation) {
    this.strategy = strategy;
    // A call's own retry count is for this consumer, and is not sent.
    this.invocation =
        invocation.getObjectAttachment(Settings.RETRIES.name()) == null
            ? invocation
            : invocation.withAttachment(Settings.RETRIES.name(), null);
    this.clock = strategy.environment().clock();
  }

  /**
   * Chooses from a fresh list, untried providers first.
   *
   * @throws RpcException if the reference is closed or has no provider for the call
   */
  public Invoker<T> choose() {
    List<Try<T>> sofar = tries();
    return choose(sofar.isEmpty() ? List.of() : sofar.stream().map(made -> made.provider).toList());
  }

  /** Like {@link #choose()}, but avoids only this provider. */
  public Invoker<T> choose(@Nullable Invoker<T> avoided) {
    return choose(avoided == null ? List.of() : List.of(avoided));
  }

  private Invoker<T> choose(List<Invoker<T>> tried) {
    try {
      return strategy.select(invocation, strategy.list(invocation), tried);
    } catch (RpcException e) {
      throw e;
    } catch (RuntimeException | Error e) {
      String message = "Choosing a provider for " + invocation + " failed: " + e;
      throw new RpcException(RpcException.UNKNOWN_EXCEPTION, FailureKind.NOT_SENT, message, e);
    }
  }

  /** Calls this provider and no other. */
  void sendOnly(Invoker<T> provider, Listener listener) {
    launch(begin(provider), listener);
  }

  /** Calls this provider, or others in its place for as long as nothing gets sent. */
  public void send(Invoker<T> provider, Listener listener) {
    launch(begin(provider), movingOn(listener));
  }

  /** Like {@link #send} for each. All count as tried first, so that none stands in for another. */
  void sendAll(List<Invoker<T>> providers, Listener listener) {
    providers.stream().map(this::begin).toList().forEach(made -> launch(made, movingOn(listener)));
  }

  /** The whole of a call that is balanced and sent at most once. */
  CompletableFuture<Result> once() {
    var outcome = new CompletableFuture<Result>();
    send(choose(), completing(outcome));
    return outcome;
  }

  /** The whole of a call that goes to this provider or fails. */
  CompletableFuture<Result> onceOn(Invoker<T> provider) {
    var outcome = new CompletableFuture<Result>();
    sendOnly(provider, completing(outcome));
    return outcome;
  }

  private Listener completing(CompletableFuture<Result> outcome) {
    return (result, failure) -> {
      if (failure == null) {
        outcome.complete(result);
      } else {
        String cluster = strategy.settings(invocation).explain(Settings.CLUSTER);
        outcome.completeExceptionally(giveUp(cluster + " makes one attempt"));
      }
    };
  }

  private Try<T> begin(Invoker<T> provider) {
    var attempt = new Try<>(provider, clock.nanoTime());
    tries.updateAndGet(sofar -> append(sofar, attempt));
    return attempt;
  }

  private void launch(Try<T> attempt, Listener listener) {
    BiConsumer<Result, @Nullable Throwable> ended =
        (result, thrown) -> {
          if (thrown == null) {
            listener.ended(result, null);
          } else {
            RpcException failure = RpcException.from(thrown);
            record(attempt, failure);
            listener.ended(null, failure);
          }
        };
    CompletableFuture<Result> call = Futures.invoke(attempt.provider, invocation);
    if (tries().size() % ATTEMPTS_PER_STACK == 0) {
      call.whenCompleteAsync(ended, invocation.executor());
    } else {
      call.whenComplete(ended);
    }
  }

  private void record(Try<T> attempt, RpcException failure) {
    Duration elapsed = Duration.ofNanos(clock.nanoTime() - attempt.startNanos);
    attempt.failed = new Attempt(attempt.provider.toString(), failure, elapsed);
  }

  /** Puts a business exception into the story, for a strategy to which it is a failure. */
  void countLastAsFailed(Throwable thrown) {
    record(
        tries().get(tries().size() - 1),
        new RpcException(RpcException.BIZ_EXCEPTION, "threw " + thrown, thrown));
  }

  boolean hasTried(Invoker<T> provider) {
    return tries().stream().anyMatch(made -> made.provider == provider);
  }

  public @Nullable Invoker<T> lastProvider() {
    return tries().isEmpty() ? null : tries().get(tries().size() - 1).provider;
  }

  /** Why the call must not be repeated after this failure, or null if it may be. */
  public @Nullable String whyNotRepeat(RpcException failure) {
    if (failure.getKind() == FailureKind.FUTILE) {
      return "another attempt would fail the same way";
    }
    MethodSettings settings = strategy.settings(invocation);
    return failure.getKind().didNotRun() || settings.get(Settings.IDEMPOTENT)
        ? null
        : "it may have run, and " + settings.explain(Settings.IDEMPOTENT);
  }

  /** A failure's message for the log. */
  public static String oneLine(Throwable failure) {
    return Text.printable(RpcException.from(failure).getMessage());
  }

  private Listener movingOn(Listener listener) {
    return (result, failure) -> {
      Invoker<T> substitute =
          failure != null
                  && isUnsent(failure)
                  && failure.getCode() != RpcException.TIMEOUT_TERMINATE
              ? substitute()
              : null;
      if (substitute == null) {
        listener.ended(result, failure);
      } else {
        send(substitute, listener);
      }
    };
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
    // The last of the most telling: a business exception, then an unsent attempt, say the least.
    RpcException cause =
        failures.stream()
            .map(Attempt::failure)
            .reduce((earlier, later) -> telling(later) < telling(earlier) ? earlier : later)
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

  private static int telling(RpcException failure) {
    return failure.isBiz() ? 0 : isUnsent(failure) ? 1 : 2;
  }

  private static boolean isUnsent(RpcException failure) {
    return failure.getKind() == FailureKind.NOT_SENT;
  }
}
