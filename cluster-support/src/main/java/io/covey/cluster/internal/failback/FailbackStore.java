package io.covey.cluster.internal.failback;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.failback.StoredCall.Progress;
import io.covey.cluster.internal.failback.StoredCall.State;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The waiting calls and dead letters in one folder. It needs none of a service's classes, so a tool
 * can open it while the consumer is stopped. Thread-safe; every method waits for the disk.
 */
public final class FailbackStore implements Closeable {
  private final StoreFolder folder;
  private final RecordFile records;

  @GuardedBy("this")
  private boolean closed;

  /** How much a store may hold for a new call to be let in. */
  record Limits(int calls, int bytes) {}

  /** A call's new record, or null to remove it. */
  record Change(String id, @Nullable StoredCall call, Limits limits) {}

  private FailbackStore(StoreFolder folder, RecordFile records) {
    this.folder = folder;
    this.records = records;
  }

  /**
   * Takes the folder for this instance alone, and makes it if it is not there.
   *
   * @throws ConfigurationException if it is held, unusable or in an unknown format, or the store's
   *     library is missing
   */
  public static FailbackStore open(Path path) {
    try {
      Class.forName("org.h2.mvstore.MVStore", false, FailbackStore.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new ConfigurationException(
          Settings.FAILBACK_STORE + " needs a library: add com.h2database:h2-mvstore:2.4.240", e);
    }
    try {
      StoreFolder folder = StoreFolder.take(path);
      var records = new RecordFile(path.toAbsolutePath().resolve("calls.mv"));
      try {
        records.commit();
      } catch (IOException e) {
        folder.close();
        throw e;
      }
      return new FailbackStore(folder, records);
    } catch (IOException e) {
      throw unusable(path, e);
    }
  }

  static ConfigurationException unusable(Path path, IOException cause) {
    return new ConfigurationException(
        "%s is \"%s\", which cannot be used: %s"
            .formatted(Settings.FAILBACK_STORE, Text.printable(path), describe(cause)),
        cause);
  }

  /** The JDK's subclasses give only a path, and say the rest with their name. */
  static String describe(IOException failure) {
    return failure.getClass() == IOException.class
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }

  /** All calls, oldest first. */
  public synchronized List<StoredCall> list() throws IOException {
    var calls = new ArrayList<StoredCall>();
    records().forEach((id, record) -> calls.add(CallFormat.decode(id, record)));
    calls.sort(Comparator.comparingLong(StoredCall::queuedMillis));
    return calls;
  }

  /**
   * Has a call sent at the consumer's next start, with all its retries, even if it may have run.
   *
   * @return false if there is no such call, or nothing of it to send
   */
  public boolean requeue(String id) throws IOException {
    return update(
        id, call -> call.with(new Progress(State.WAITING, 0, 0, call.progress().reason())));
  }

  /**
   * Hands a call to another target, as after a registry has moved.
   *
   * @return false if there is no such call, or nothing of it to send
   */
  public boolean retarget(String id, String target) throws IOException {
    return update(
        id,
        call ->
            new StoredCall(
                id, target, call.queuedMillis(), call.retries(), call.progress(), call.request()));
  }

  /** Returns false if there is no such call. */
  public synchronized boolean delete(String id) throws IOException {
    if (records().get(id) == null) {
      return false;
    }
    records.set(id, null);
    records.commit();
    return true;
  }

  private synchronized boolean update(String id, UnaryOperator<StoredCall> change)
      throws IOException {
    byte[] record = records().get(id);
    StoredCall call = record == null ? null : CallFormat.decode(id, record);
    if (call == null || call.request() == null) {
      return false;
    }
    records.set(id, CallFormat.encode(change.apply(call)));
    records.commit();
    return true;
  }

  /** Makes the changes in one commit. Returns for each why it was refused, or else "". */
  synchronized List<String> apply(List<Change> changes) throws IOException {
    var refusals = new ArrayList<String>();
    for (Change change : changes) {
      byte[] record = change.call() == null ? null : CallFormat.encode(change.call());
      boolean isNew = records().get(change.id()) == null;
      String refusal = isNew && record != null ? whyNoRoom(record.length, change.limits()) : "";
      if (refusal.isEmpty()) {
        records.set(change.id(), record);
      }
      refusals.add(refusal);
    }
    if (refusals.contains("")) {
      records.commit();
    }
    return refusals;
  }

  private String whyNoRoom(int length, Limits limits) throws IOException {
    if (records.count() >= limits.calls()) {
      return "it is full at " + Settings.FAILBACK_STORE_CALLS + '=' + limits.calls();
    }
    return records.bytes() + length > limits.bytes()
        ? "it is full at " + Settings.FAILBACK_STORE_BYTES + '=' + limits.bytes()
        : "";
  }

  @GuardedBy("this")
  private RecordFile records() throws IOException {
    if (closed) {
      throw new IOException("it is closed");
    }
    return records;
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    try (folder) {
      records.close();
    }
  }
}
