package io.covey.zookeeper;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * One caller's interest in a wish, which others may share.
 *
 * @param <S> the wish's state
 */
abstract class Holder<S> {
  final CompletableFuture<Void> established = new CompletableFuture<>();
  final CompletableFuture<Void> released = new CompletableFuture<>();
  private final AtomicBoolean ended = new AtomicBoolean();

  /** Takes the latest state, which may be the same as before. Must not block. */
  abstract void accept(S state);

  /** Stops telling the caller anything. Returns whether this call did that. */
  final boolean end() {
    boolean first = !ended.getAndSet(true);
    established.cancel(false);
    return first;
  }

  final boolean hasEnded() {
    return ended.get();
  }
}
