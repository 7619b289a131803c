package io.covey.cluster.internal.failback;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.failback.FailbackStore.Change;
import io.covey.cluster.internal.failback.StoredCall.State;
import io.covey.internal.concurrent.Environment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** The stores of one Covey, each open for as long as a queue uses it. Thread-safe. */
public final class OpenStores {
  @GuardedBy("this")
  private final Map<Path, Shared> byFolder = new HashMap<>();

  /** Waits for the disk. The caller must {@link Shared#leave}. */
  synchronized Shared join(Path folder, Environment environment) throws IOException {
    Shared shared = Files.exists(folder) ? byFolder.get(folder.toRealPath()) : null;
    if (shared == null) {
      FailbackStore store = FailbackStore.open(folder);
      var unclaimed = new UnclaimedCalls(folder, environment.clock());
      shared = new Shared(store, new StoreWriter(store, environment), unclaimed);
      byFolder.put(folder.toRealPath(), shared);
    }
    shared.users++;
    return shared;
  }

  /** One store, with who looks after each of its calls, so that no two queues send the same. */
  final class Shared {
    private final FailbackStore store;
    private final StoreWriter writer;
    private final UnclaimedCalls unclaimed;
    private final Map<String, Journal> owners = new ConcurrentHashMap<>();

    /** Changed only under the lock of the enclosing {@link OpenStores}. */
    private int users;

    private Shared(FailbackStore store, StoreWriter writer, UnclaimedCalls unclaimed) {
      this.store = store;
      this.writer = writer;
      this.unclaimed = unclaimed;
    }

    /** Takes the target's calls that are not dead and that nobody looks after. */
    List<StoredCall> claim(String target, Journal owner) throws IOException {
      // No commit may come between reading a call and finding it unowned.
      synchronized (store) {
        List<StoredCall> stored = store.list();
        unclaimed.claimed(target, stored);
        return stored.stream()
            .filter(call -> call.target().equals(target) && call.progress().state() != State.DEAD)
            .filter(call -> owners.putIfAbsent(call.id(), owner) == null)
            .toList();
      }
    }

    CompletableFuture<String> write(Change change, Journal owner) {
      owners.put(change.id(), owner);
      return writer.write(change);
    }

    void disown(String id) {
      owners.remove(id);
    }

    /** Completes once the folder is free, or at once if others still use it. */
    CompletableFuture<Void> leave(Journal owner) {
      owners.values().removeIf(owner::equals);
      synchronized (OpenStores.this) {
        if (--users > 0) {
          return CompletableFuture.completedFuture(null);
        }
        byFolder.values().remove(this);
      }
      unclaimed.report();
      return writer.close();
    }
  }
}
