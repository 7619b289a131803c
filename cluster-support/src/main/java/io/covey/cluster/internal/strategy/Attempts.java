package io.covey.cluster.internal.strategy;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallRecord;
import io.covey.internal.call.Refusal;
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
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The attempts of one call. It makes them and remembers them, and moves an attempt to another
 * provider if the first never ran it. Safe for attempts that run side by side.
 *
 * @param <T> the service interface
 */
public final class Attempts<T> {
  /**
   * Bounds the walk through a large fleet that is all down, or that is known to lack the method.
   */
  private static final int MAX_HOPELESS = 16;

  /** Attempts that fail at once call each other, so every so many start on a fresh stack. */
  private static final int ATTEMPTS_PER_STACK = 32;

  /** The call's future. What a listener throws fails it. */
  public final CallFuture outcome = new CallFuture();

  private final BuiltInInvoker<T> strategy;
  private final Invocation invocation;
  private final Clock clock;
  private final @Nullable RetryOn retryOn;
  private final AtomicReference<List<Try<T>>> tries = new AtomicReference<>(List.of());

  /** Told how an attempt ended. */
  public interface Listener {
    /** Exactly one argument is null. */
    void ended(@Nullable Result result, @Nullable RpcException failure);

    /** Whether it will answer an overloaded provider with a retry of its own. */
    default boolean hasRetriesLeft() {
      return false;
    }
  }

  private static final class Try<T> {
    final Invoker<T> provider;
    final long startNanos;
    volatile @Nullable Attempt failed;

    /** Whether the service threw an exception that {@code retry.on} names. */
    volatile boolean threw;

    /** Its result in that case, unless the provider withheld it. */
    volatile @Nullable Result thrown;

    Try(Invoker<T> provider, long startNanos) {
      this.provider = provider;
      this.startNanos = startNanos;
    }

    boolean failedWith(Predicate<RpcException> test) {
      Attempt attempt = failed;
      return attempt != null && test.test(attempt.failure());
    }
  }

  public Attempts(BuiltInInvoker<T> strategy, Invocation invocation) {
    this(strategy, invocation, null);
  }

  /** Listeners hear of the business exceptions that {@code retry.on} names as failures. */
  Attempts(BuiltInInvoker<T> strategy, Invocation invocation, @Nullable RetryOn retryOn) {
    this.retryOn = retryOn;
    this.strategy = strategy;
    // A call's own retry count is for this consumer, and is not sent.
    this.invocation =
        invocation.getObjectAttachment(Settings.RETRIES.name()) == null
            ? invocation
            : invocation.withAttachment(Settings.RETRIES.name(), null);
    this.clock = strategy.environment().clock();
    strategy.reference().retryBudget().countCall();
  }

  /**
   * Chooses from a fresh list, untried providers first.
   *
   * @throws RpcException if the reference is closed or has no provider for the call
   */
  Invoker<T> choose() {
    if (tries().isEmpty()) {
      return chooseAvoiding(null);
    }
    Set<Invoker<T>> unwilling =
        providersOf(made -> made.threw || made.failedWith(e -> e.refusal().isLasting()));
    return choosing(
        () -> {
          List<Invoker<T>> willing =
              unwilling.isEmpty()
                  ? List.of()
                  : strategy.candidates(invocation, provider -> !unwilling.contains(provider));
          List<Invoker<T>> listed =
              willing.isEmpty() ? strategy.candidates(invocation, null) : willing;
          Set<Invoker<T>> tried = tried();
          List<Invoker<T>> fresh =
              tried.containsAll(listed)
                  ? strategy.standIn(invocation, provider -> !tried.contains(provider))
                  : List.of();
          return strategy.select(invocation, fresh.isEmpty() ? listed : fresh, tried);
        });
  }

  /** Like {@link #choose()}, but avoids only this provider. */
  public Invoker<T> chooseAvoiding(@Nullable Invoker<T> avoided) {
    return choosing(
        () ->
            strategy.select(
                invocation,
                strategy.candidates(invocation, null),
                avoided == null ? List.of() : List.of(avoided)));
  }

  /** Like {@link #choose()}, for an attempt that may never be made. */
  Invoker<T> chooseHedge() {
    return choosing(() -> strategy.selectAnother(invocation, strategy.list(invocation), tried()));
  }

  /** Routers and balancers are foreign code. */
  private <R> R choosing(Supplier<R> choice) {
    try {
      return choice.get();
    } catch (RpcException e) {
      throw e;
    } catch (Throwable e) {
      String message = "Choosing a provider for " + invocation + " failed: " + Text.of(e);
      throw new RpcException(RpcException.UNKNOWN_EXCEPTION, FailureKind.NOT_SENT, message, e);
    }
  }

  /** Calls this provider and no other. */
  void sendOnly(Invoker<T> provider, Listener listener) {
    launch(begin(provider), listener);
  }

  /** Calls this provider, or others in its place for as long as none runs the call. */
  public void send(Invoker<T> provider, Listener listener) {
    launch(begin(provider), movingOn(listener, null));
  }

  /** Like {@link #send} for each. All count as tried first, so that none stands in for another. */
  void sendAll(List<Invoker<T>> providers, Listener listener) {
    if (providers.size() > 1) {
      CallRecord.mayOverlap(invocation, CallRecord.Overlap.RACING);
    }
    providers.stream()
        .map(this::begin)
        .toList()
        .forEach(made -> launch(made, movingOn(listener, null)));
  }

  /** The whole of a call that runs at most once. */
  CompletableFuture<Result> once() {
    send(
        choose(),
        (result, failure) ->
            outcome.settle(
                result,
                failure == null
                    ? null
                    : giveUp(
                        strategy.settings(invocation).explain(Settings.CLUSTER)
                            + " makes one attempt")));
    return outcome;
  }

  private Try<T> begin(Invoker<T> provider) {
    var attempt = new Try<>(provider, clock.nanoTime());
    tries.updateAndGet(
        sofar ->
            sofar.isEmpty()
                ? List.of(attempt)
                : Stream.concat(sofar.stream(), Stream.of(attempt)).toList());
    return attempt;
  }

  private void launch(Try<T> attempt, Listener listener) {
    boolean freshStack = tries().size() % ATTEMPTS_PER_STACK == 0;
    outcome.waitFor(
        strategy.attempt(attempt.provider, invocation),
        (answer, thrown) -> {
          RpcException failure = failureOf(attempt, answer, thrown);
          Result result = failure == null ? answer : null;
          if (failure != null) {
            record(attempt, failure);
          }
          if (freshStack) {
            invocation.resume(() -> outcome.guard(() -> listener.ended(result, failure)));
          } else {
            listener.ended(result, failure);
          }
        });
  }

  private @Nullable RpcException failureOf(
      Try<T> attempt, @Nullable Result answer, @Nullable Throwable thrown) {
    RpcException failure = thrown == null ? null : RpcException.from(thrown);
    RpcException named = retryOn == null ? null : retryOn.match(answer, failure);
    if (named == null) {
      return failure;
    }
    attempt.thrown = answer;
    attempt.threw = true;
    return named;
  }

  /** Whether any attempt threw an exception that {@code retry.on} names. */
  boolean anyThrew() {
    return tries().stream().anyMatch(made -> made.threw);
  }

  /**
   * The exception that counted as a failure, if it came from the last attempt that may have run.
   */
  @Nullable Result lastThrown() {
    Result last = null;
    for (Try<T> made : tries()) {
      last = made.thrown != null || !made.failedWith(FailureStory::didNotRun) ? made.thrown : last;
    }
    return last;
  }

  /** Whether routing leaves a provider that the call has not tried, and that could take it. */
  boolean hasUntried() {
    try {
      return !choosing(
              () ->
                  strategy.candidates(
                      invocation,
                      provider ->
                          !hasTried(provider)
                              && provider.isAvailable()
                              && !Provider.refuses(provider, invocation)))
          .isEmpty();
    } catch (RpcException nobody) {
      return false;
    }
  }

  private void record(Try<T> attempt, RpcException failure) {
    Duration elapsed = Duration.ofNanos(clock.nanoTime() - attempt.startNanos);
    attempt.failed = new Attempt(attempt.provider.toString(), failure, elapsed);
  }

  /** Puts a business exception into the story, for a strategy to which it is a failure. */
  void countLastAsFailed(Throwable thrown) {
    record(tries().get(tries().size() - 1), FailureStory.threw(thrown));
  }

  /** Whether nobody wants a further attempt: the call has ended, or its caller has gone. */
  boolean isOver() {
    return outcome.isDone() || outcome.isAbandoned() || invocation.isAbandoned();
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

  /** Takes an extra attempt out of the reference's retry budget, if there is one left. */
  boolean trySpendBudget() {
    MethodSettings settings = strategy.settings(invocation);
    boolean affordable =
        !settings.get(Settings.RETRY_BUDGET)
            || strategy
                .reference()
                .retryBudget()
                .trySpend(
                    settings.get(Settings.RETRY_BUDGET_PERCENT),
                    settings.get(Settings.RETRY_BUDGET_MIN));
    if (!affordable) {
      strategy.reference().counters().retriesDenied.increment();
    }
    return affordable;
  }

  /**
   * The listener hears of a failure only once no other provider is left, and then of the most
   * telling.
   */
  private Listener movingOn(Listener listener, @Nullable RpcException earlier) {
    return (result, failure) -> {
      if (failure == null) {
        listener.ended(result, null);
        return;
      }
      RpcException telling =
          earlier != null && failure.refusal().isLasting()
              ? FailureStory.moreTelling(earlier, failure)
              : failure;
      Invoker<T> substitute = movesOn(failure, listener) && !isOver() ? substitute(failure) : null;
      if (substitute == null) {
        listener.ended(null, telling);
      } else {
        launch(begin(substitute), movingOn(listener, telling));
      }
    };
  }

  private static boolean movesOn(RpcException failure, Listener listener) {
    return switch (failure.refusal()) {
      case NONE -> isUnsent(failure) && failure.getCode() != RpcException.TIMEOUT_TERMINATE;
      case OVERLOAD -> !listener.hasRetriesLeft();
      default -> true;
    };
  }

  /** A provider to take the place of the one that failed, or null if none is worth asking. */
  private @Nullable Invoker<T> substitute(RpcException failure) {
    if (providersOf(made -> made.failedWith(Attempts::isUnsent)).size() >= MAX_HOPELESS) {
      return null;
    }
    boolean overload = failure.refusal() == Refusal.OVERLOAD;
    Set<Invoker<T>> spent =
        providersOf(
            made ->
                overload
                    || made.failed == null
                    || made.threw
                    || made.failedWith(FailureStory::didNotRun));
    boolean onlyPromising = overload || spent.size() >= MAX_HOPELESS;
    // A call that has waited out its timeout for a slot does not start another wait for free.
    boolean needsRoom = failure.isLimitExceed();
    // A quick refusal is better than a wait for a provider that is known to be unwell.
    boolean shedding = failure.refusal() == Refusal.AT_LIMIT;
    Predicate<Invoker<T>> worthAsking =
        provider ->
            !spent.contains(provider)
                && !(onlyPromising
                    && (!provider.isAvailable() || Provider.refuses(provider, invocation)))
                && !(shedding && Provider.isEjected(provider))
                && !(needsRoom && Provider.isFull(provider, invocation.getMethodName()));
    try {
      List<Invoker<T>> left = choosing(() -> strategy.candidates(invocation, worthAsking));
      return left.isEmpty() || (overload && !trySpendBudget())
          ? null
          : choosing(() -> strategy.select(invocation, left, tried()));
    } catch (RpcException nobody) {
      return null;
    }
  }

  private List<Try<T>> tries() {
    return requireNonNull(tries.get());
  }

  private Set<Invoker<T>> tried() {
    return providersOf(made -> true);
  }

  private Set<Invoker<T>> providersOf(Predicate<Try<T>> test) {
    return tries().stream().filter(test).map(made -> made.provider).collect(Collectors.toSet());
  }

  /** The failure of the call, once at least one attempt has failed. */
  RpcException giveUp(String reason) {
    List<Try<T>> all = tries();
    List<Attempt> failures =
        all.stream().map(attempt -> attempt.failed).filter(Objects::nonNull).toList();
    return FailureStory.of(
        invocation,
        reason,
        failures,
        failures.size() < all.size(),
        strategy.getDirectory().whoIsLeftOut());
  }

  private static boolean isUnsent(RpcException failure) {
    return failure.getKind() == FailureKind.NOT_SENT;
  }
}
