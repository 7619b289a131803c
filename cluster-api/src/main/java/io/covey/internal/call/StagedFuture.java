package io.covey.internal.call;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The future of an application's call, or one derived from it.
 *
 * <p>A stage runs in the context of whoever added it, whichever thread completes the future. So
 * requests that share a cached future do not see each other's attachments. The stages that end in
 * {@code Async} have their executor's context.
 *
 * @param <V> the value
 */
class StagedFuture<V extends @Nullable Object> extends CompletableFuture<V> {
  /** That of the continuations of the call's own caller. */
  final CallContext context;

  StagedFuture(CallContext context) {
    this.context = context;
  }

  private CallContext contextOfNewStage() {
    CallContext adder = CallContext.current();
    return adder.isInSameCallAs(context)
        ? context
        : adder.continuationOf(requireNonNull(context.continued()));
  }

  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    return new StagedFuture<>(contextOfNewStage());
  }

  @Override
  public V join() {
    requireNonNull(context.continued()).joined();
    return super.join();
  }

  @Override
  public V get() throws InterruptedException, ExecutionException {
    requireNonNull(context.continued()).joined();
    return super.get();
  }

  @Override
  public V get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    requireNonNull(context.continued()).joined();
    return super.get(timeout, unit);
  }

  @Override
  public <U> CompletableFuture<U> thenApply(Function<? super V, ? extends U> stage) {
    CallContext own = contextOfNewStage();
    return super.thenApply(value -> own.get(() -> stage.apply(value)));
  }

  @Override
  public CompletableFuture<Void> thenAccept(Consumer<? super V> stage) {
    CallContext own = contextOfNewStage();
    return super.thenAccept(value -> own.run(() -> stage.accept(value)));
  }

  @Override
  public CompletableFuture<Void> thenRun(Runnable stage) {
    CallContext own = contextOfNewStage();
    return super.thenRun(() -> own.run(stage));
  }

  @Override
  public <U> CompletableFuture<U> thenCompose(
      Function<? super V, ? extends CompletionStage<U>> stage) {
    CallContext own = contextOfNewStage();
    return super.thenCompose(value -> own.get(() -> stage.apply(value)));
  }

  @Override
  public <U> CompletableFuture<U> handle(BiFunction<? super V, Throwable, ? extends U> stage) {
    CallContext own = contextOfNewStage();
    return super.handle((value, failure) -> own.get(() -> stage.apply(value, failure)));
  }

  @Override
  public CompletableFuture<V> whenComplete(BiConsumer<? super V, ? super Throwable> stage) {
    CallContext own = contextOfNewStage();
    return super.whenComplete((value, failure) -> own.run(() -> stage.accept(value, failure)));
  }

  @Override
  public CompletableFuture<V> exceptionally(Function<Throwable, ? extends V> stage) {
    CallContext own = contextOfNewStage();
    return super.exceptionally(failure -> own.get(() -> stage.apply(failure)));
  }

  @Override
  public CompletableFuture<V> exceptionallyCompose(
      Function<Throwable, ? extends CompletionStage<V>> stage) {
    CallContext own = contextOfNewStage();
    return super.exceptionallyCompose(failure -> own.get(() -> stage.apply(failure)));
  }

  @Override
  public <U, R> CompletableFuture<R> thenCombine(
      CompletionStage<? extends U> other, BiFunction<? super V, ? super U, ? extends R> stage) {
    CallContext own = contextOfNewStage();
    return super.thenCombine(other, (value, second) -> own.get(() -> stage.apply(value, second)));
  }

  @Override
  public <U> CompletableFuture<Void> thenAcceptBoth(
      CompletionStage<? extends U> other, BiConsumer<? super V, ? super U> stage) {
    CallContext own = contextOfNewStage();
    return super.thenAcceptBoth(
        other, (value, second) -> own.run(() -> stage.accept(value, second)));
  }

  @Override
  public CompletableFuture<Void> runAfterBoth(CompletionStage<?> other, Runnable stage) {
    CallContext own = contextOfNewStage();
    return super.runAfterBoth(other, () -> own.run(stage));
  }

  @Override
  public <U> CompletableFuture<U> applyToEither(
      CompletionStage<? extends V> other, Function<? super V, U> stage) {
    CallContext own = contextOfNewStage();
    return super.applyToEither(other, value -> own.get(() -> stage.apply(value)));
  }

  @Override
  public CompletableFuture<Void> acceptEither(
      CompletionStage<? extends V> other, Consumer<? super V> stage) {
    CallContext own = contextOfNewStage();
    return super.acceptEither(other, value -> own.run(() -> stage.accept(value)));
  }

  @Override
  public CompletableFuture<Void> runAfterEither(CompletionStage<?> other, Runnable stage) {
    CallContext own = contextOfNewStage();
    return super.runAfterEither(other, () -> own.run(stage));
  }
}
