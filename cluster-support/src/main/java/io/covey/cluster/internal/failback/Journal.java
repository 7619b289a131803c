package io.covey.cluster.internal.failback;

import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.failback.FailbackStore.Change;
import io.covey.cluster.internal.failback.FailbackStore.Limits;
import io.covey.cluster.internal.failback.StoredCall.Progress;
import io.covey.cluster.internal.failback.StoredCall.State;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.CallScope;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.URL;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One queue's part of a store. A write completes with "" once it is on disk, or else with why it is
 * not, on a thread that must not be held up. Thread-safe.
 */
public final class Journal {
  private static final Logger log = LoggerFactory.getLogger(Journal.class);

  private final Path folder;
  private final OpenStores.Shared store;
  private final String target;
  private final Limits limits;
  private final CallScope scope;
  private final boolean storesFirst;

  /** The queue itself, and each attempt whose outcome is yet to be recorded. */
  private final AtomicInteger holders = new AtomicInteger(1);

  private final AtomicBoolean left = new AtomicBoolean();

  private Journal(Path folder, SnapshotDirectory<?> directory, OpenStores stores)
      throws IOException {
    URL url = directory.getUrl();
    String tag = url.getParameter("dubbo.tag", "");
    this.folder = folder;
    this.target =
        url.getServiceKey()
            + (directory.service().isGeneric() ? " generic" : "")
            + (tag.isEmpty() ? "" : " tag " + tag)
            + " at "
            + directory.source();
    this.limits =
        new Limits(
            Settings.FAILBACK_STORE_CALLS.from(url), Settings.FAILBACK_STORE_BYTES.from(url));
    this.storesFirst = Settings.FAILBACK_STORE_FIRST.from(url);
    this.scope = directory.newScope();
    this.store = stores.join(folder, directory.environment());
  }

  /**
   * Waits for the disk. Returns null if the reference names no folder.
   *
   * @throws ConfigurationException if the folder cannot be used
   */
  public static @Nullable Journal open(SnapshotDirectory<?> directory, OpenStores stores) {
    Path folder = Settings.failbackFolder(directory.getUrl()).orElse(null);
    if (folder == null) {
      return null;
    }
    try {
      return new Journal(folder, directory, stores);
    } catch (IOException e) {
      throw FailbackStore.unusable(folder, e);
    }
  }

  /** Takes over what an earlier queue of this target left, oldest first. Waits for the disk. */
  public List<StoredCall> claim() {
    try {
      return store.claim(target, this);
    } catch (IOException e) {
      throw FailbackStore.unusable(folder, e);
    }
  }

  /** Whether a call is stored before its first attempt. */
  boolean storesFirst() {
    return storesFirst;
  }

  /** Throws if the service's classes no longer fit the call. */
  public Invocation restore(StoredCall call) {
    return Requests.toInvocation(call.request(), scope);
  }

  /** The record of a call that has none yet. Without a request if that cannot be encoded. */
  public StoredCall describe(
      String id, Invocation call, int retries, boolean idempotent, long nowMillis) {
    var fresh = new Progress(State.WAITING, 0, nowMillis, "");
    try {
      return new StoredCall(id, target, nowMillis, retries, idempotent, fresh, Requests.of(call));
    } catch (RuntimeException unencodable) {
      return new StoredCall(id, target, nowMillis, retries, idempotent, fresh, null);
    }
  }

  public CompletableFuture<String> save(StoredCall call, Progress progress) {
    return store.write(new Change(call.id(), call.with(progress), limits), this);
  }

  public CompletableFuture<String> delete(String id) {
    return store.write(new Change(id, null, limits), this);
  }

  /** Says that the queue is done with a call, and has no write of it pending. */
  public void disown(String id) {
    store.disown(id);
  }

  /** Keeps the store open until {@link #release}, even if the queue is closed meanwhile. */
  public void hold() {
    holders.incrementAndGet();
  }

  /** Completes once the folder is free, or at once if it is still needed. */
  public CompletableFuture<Void> release() {
    return holders.decrementAndGet() == 0 && left.compareAndSet(false, true)
        ? store.leave(this)
        : CompletableFuture.completedFuture(null);
  }

  /** Gives up the queue's own hold. If that is the last, waits within bounds for the disk. */
  public void close() {
    try {
      release().get(StoreWriter.PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException e) {
      log.warn("The failback store in {} has not closed yet", folder, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public String toString() {
    return "the store in " + folder;
  }
}
