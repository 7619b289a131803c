package io.covey.cluster.internal.context;

import io.covey.internal.concurrent.Clock;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The calls of one reference that pause before a retry, so that closing can end them. Thread-safe.
 */
public final class RetryPauses {
  private final Clock clock;
  private final Set<Pause> pausing = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  private record Pause(CompletableFuture<Boolean> over) {}

  RetryPauses(Clock clock) {
    this.clock = clock;
  }

  /**
   * Completes with true when the time is up, on a thread that must not be blocked. Closing
   * completes it with false, and so may the caller.
   */
  public CompletableFuture<Boolean> start(Duration pause) {
    var over = new CompletableFuture<Boolean>();
    pausing.add(new Pause(over));
    Clock.Timer timer = clock.schedule(() -> over.complete(true), pause);
    over.thenRun(
        () -> {
          pausing.remove(new Pause(over));
          timer.cancel();
        });
    if (closed) {
      over.complete(false);
    }
    return over;
  }

  public void close() {
    closed = true;
    pausing.forEach(pause -> pause.over().complete(false));
  }
}
