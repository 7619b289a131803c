package io.covey.cluster.internal.failback;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.failback.FailbackStore.Change;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.concurrent.Environment;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes to a store in order, on one thread at a time. Changes that arrive during a commit share
 * the next. Thread-safe; never blocks.
 */
final class StoreWriter {
  static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final Logger log = LoggerFactory.getLogger(StoreWriter.class);

  private final FailbackStore store;
  private final Environment environment;
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  @GuardedBy("this")
  private final List<Write> pending = new ArrayList<>();

  @GuardedBy("this")
  private boolean draining;

  @GuardedBy("this")
  private boolean closing;

  private record Write(Change change, CompletableFuture<String> trouble) {}

  StoreWriter(FailbackStore store, Environment environment) {
    this.store = store;
    this.environment = environment;
  }

  /** Completes with "" once the change is on disk, or else with why it is not. Never fails. */
  CompletableFuture<String> write(Change change) {
    var write = new Write(change, new CompletableFuture<>());
    synchronized (this) {
      if (closing) {
        return CompletableFuture.completedFuture("it is closed");
      }
      pending.add(write);
    }
    Clock.Timer timer = environment.clock().schedule(() -> giveUp(write), PATIENCE);
    write.trouble().thenRun(timer::cancel);
    wake();
    return write.trouble();
  }

  private void giveUp(Write write) {
    synchronized (this) {
      pending.removeIf(other -> other.trouble() == write.trouble());
    }
    write.trouble().complete("the disk did not answer in " + PATIENCE.toMillis() + " ms");
  }

  /** Closes the store after the changes that are pending. */
  CompletableFuture<Void> close() {
    synchronized (this) {
      closing = true;
    }
    wake();
    return closed;
  }

  private void wake() {
    synchronized (this) {
      if (draining) {
        return;
      }
      draining = true;
    }
    environment.blocking().execute(this::drain);
  }

  private void drain() {
    while (true) {
      List<Write> batch;
      synchronized (this) {
        batch = List.copyOf(pending);
        pending.clear();
        if (batch.isEmpty() && !closing) {
          draining = false;
          return;
        }
      }
      if (batch.isEmpty()) {
        closeStore();
        return;
      }
      commit(batch);
    }
  }

  private void commit(List<Write> batch) {
    try {
      List<String> refusals = store.apply(batch.stream().map(Write::change).toList());
      for (int i = 0; i < batch.size(); i++) {
        batch.get(i).trouble().complete(refusals.get(i));
      }
    } catch (IOException e) {
      batch.forEach(write -> write.trouble().complete(FailbackStore.describe(e)));
    } catch (RuntimeException | Error e) {
      batch.forEach(write -> write.trouble().complete(e.toString()));
    }
  }

  private void closeStore() {
    try {
      store.close();
    } catch (IOException e) {
      log.warn("The failback store did not close cleanly", e);
    } finally {
      closed.complete(null);
    }
  }
}
