package io.covey.registry.internal.saved;

import io.covey.internal.text.Text;
import io.covey.registry.internal.saved.SavedFile.Entry;
import io.covey.registry.internal.tracking.DaemonThreads;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The last known lists and rules, kept in memory. A separate thread writes them to the file, so
 * that a slow disk holds up nothing. Thread-safe.
 */
final class SavedState {
  private static final Logger log = LoggerFactory.getLogger(SavedState.class);

  /** Changes within this time cost one write. */
  private static final long WRITE_DELAY_MILLIS = 1_000;

  private static final long CLOSE_WAIT_MILLIS = 2_000;
  private static final long LOCK_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private final SavedFile file;
  private final Map<String, Entry> known = new ConcurrentHashMap<>();
  private final Map<String, Entry> unwritten = new ConcurrentHashMap<>();
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final ScheduledThreadPoolExecutor writer;

  /** Only the writer's thread uses it. */
  private boolean failing;

  SavedState(SavedFile file) {
    this.file = file;
    file.read().ifPresent(known::putAll);
    writer = DaemonThreads.scheduler("covey-saving");
    writer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  @Nullable Entry get(String key) {
    return known.get(key);
  }

  /** An empty entry removes what was saved. */
  void put(String key, Entry entry) {
    Entry before = entry.isEmpty() ? known.remove(key) : known.put(key, entry);
    if (before == null ? entry.isEmpty() : before.equals(entry)) {
      return;
    }
    unwritten.put(key, entry);
    if (!scheduled.getAndSet(true)) {
      writer.schedule(this::write, WRITE_DELAY_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  private void write() {
    scheduled.set(false);
    try {
      for (var changes = Map.copyOf(unwritten);
          !changes.isEmpty();
          changes = Map.copyOf(unwritten)) {
        if (file.update(changes, known)) {
          changes.forEach(unwritten::remove);
          failing = false;
          return;
        } else if (Thread.currentThread().isInterrupted()) {
          return;
        }
        LockSupport.parkNanos(LOCK_POLL_NANOS);
      }
    } catch (IOException | RuntimeException e) {
      if (!failing) {
        log.warn(
            "Cannot save the providers in {}, so a start during an outage may have none: {}."
                + " Set the registry's file to another path, or to false",
            file,
            Text.printable(e));
      }
      failing = true;
    }
  }

  /** Writes what is left, waiting briefly. */
  void close() {
    if (!unwritten.isEmpty()) {
      writer.execute(this::write);
    }
    writer.shutdown();
    try {
      if (!writer.awaitTermination(CLOSE_WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
        writer.shutdownNow();
      }
    } catch (InterruptedException e) {
      writer.shutdownNow();
      Thread.currentThread().interrupt();
    }
  }
}
