package io.covey.internal.call;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A future that signals when a thread is about to wait for it, as do all futures derived from it.
 *
 * @param <V> the value
 */
class JoinableFuture<V extends @Nullable Object> extends CompletableFuture<V> {
  final CompletableFuture<@Nullable Void> joined;

  JoinableFuture(CompletableFuture<@Nullable Void> joined) {
    this.joined = joined;
  }

  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    return new JoinableFuture<>(joined);
  }

  @Override
  public V join() {
    joined.complete(null);
    return super.join();
  }

  @Override
  public V get() throws InterruptedException, ExecutionException {
    joined.complete(null);
    return super.get();
  }

  @Override
  public V get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    joined.complete(null);
    return super.get(timeout, unit);
  }
}
