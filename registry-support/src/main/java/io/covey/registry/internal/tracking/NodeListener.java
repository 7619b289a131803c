package io.covey.registry.internal.tracking;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * One registration or watch, as it is attached to a {@link Tracker}. Several may share a node, for
 * example two references that watch the same folder.
 *
 * @param <S> the node's state
 */
public abstract class NodeListener<S> {
  public final CompletableFuture<Void> established = new CompletableFuture<>();
  public final CompletableFuture<Void> released = new CompletableFuture<>();
  private final AtomicBoolean ended = new AtomicBoolean();

  /** Takes the latest state, which may be the same as before. Must not block. */
  public abstract void accept(S state);

  /** Stops notifications. Returns true for the first call only. */
  final boolean end() {
    boolean first = !ended.getAndSet(true);
    established.cancel(false);
    return first;
  }

  public final boolean hasEnded() {
    return ended.get();
  }
}
