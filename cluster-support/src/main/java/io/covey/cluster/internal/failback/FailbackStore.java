package io.covey.cluster.internal.failback;

import static java.util.Objects.requireNonNull;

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
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The waiting calls and dead letters in one folder. It needs none of a service's classes, so a tool
 * can open it while the consumer is stopped. Thread-safe; every method waits for the disk.
 */
public final class FailbackStore implements Closeable {
  private final StoreFolder folder;
  private final RecordLog records;

  @GuardedBy("this")
  private boolean closed;

  /** How much a store may hold for a new call to be let in. */
  record Limits(int calls, int bytes) {
    /** Why the store may not hold so much, or else "". */
    String whyNot(long count, long size) {
      if (count > calls) {
        return "it is full at " + Settings.FAILBACK_STORE_CALLS + '=' + calls;
      }
      return size > bytes ? "it is full at " + Settings.FAILBACK_STORE_BYTES + '=' + bytes : "";
    }
  }

  /** A call's new record, or null to remove it. */
  record Change(String id, @Nullable StoredCall call, Limits limits) {}

  private FailbackStore(StoreFolder folder, RecordLog records) {
    this.folder = folder;
    this.records = records;
  }

  /**
   * Takes the folder for this instance alone, and makes it if it is not there.
   *
   * @throws ConfigurationException if it is held, unusable or in an unknown format
   */
  public static FailbackStore open(Path path) {
    return open(path, new Disk());
  }

  static FailbackStore open(Path path, Disk disk) {
    try {
      StoreFolder folder = StoreFolder.take(path);
      try {
        return new FailbackStore(folder, Recovery.open(folder, disk));
      } catch (IOException | RuntimeException e) {
        folder.close();
        throw e;
      }
    } catch (IOException e) {
      throw unusable(path, e);
    }
  }

  /**
   * All calls of a folder, oldest first. It does not migrate version 1, so the release that wrote
   * the folder can still use it.
   *
   * @throws ConfigurationException as {@link #open} does
   */
  public static List<StoredCall> peek(Path path) {
    try (StoreFolder folder = StoreFolder.take(path)) {
      if (folder.isVersion1()) {
        return oldestFirst(Version1Store.read(folder.version1File()));
      }
      try (RecordLog records = Recovery.open(folder, new Disk())) {
        return list(records);
      }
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
    return list(records());
  }

  private static List<StoredCall> list(RecordLog records) throws IOException {
    var calls = new ArrayList<StoredCall>();
    for (String id : records.ids()) {
      calls.add(CallFormat.decode(id, requireNonNull(records.get(id))));
    }
    return oldestFirst(calls);
  }

  private static List<StoredCall> oldestFirst(List<StoredCall> calls) {
    return calls.stream().sorted(Comparator.comparingLong(StoredCall::queuedMillis)).toList();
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
                id,
                target,
                call.queuedMillis(),
                call.retries(),
                call.idempotent(),
                call.progress(),
                call.request()));
  }

  /** Returns false if there is no such call. */
  public synchronized boolean delete(String id) throws IOException {
    if (!records().ids().contains(id)) {
      return false;
    }
    records.commit(Collections.singletonMap(id, null));
    return true;
  }

  private synchronized boolean update(String id, UnaryOperator<StoredCall> change)
      throws IOException {
    byte[] record = records().get(id);
    StoredCall call = record == null ? null : CallFormat.decode(id, record);
    if (call == null || call.request() == null) {
      return false;
    }
    records.commit(Collections.singletonMap(id, CallFormat.encode(change.apply(call))));
    return true;
  }

  /** Makes the changes in one commit. Returns for each why it was refused, or else "". */
  synchronized List<String> apply(List<Change> changes) throws IOException {
    var refusals = new ArrayList<String>();
    var accepted = new LinkedHashMap<String, byte @Nullable []>();
    long count = records().ids().size();
    long bytes = records.recordBytes();
    for (Change change : changes) {
      byte[] record = change.call() == null ? null : CallFormat.encode(change.call());
      String id = change.id();
      int before = accepted.containsKey(id) ? lengthOf(accepted.get(id)) : records.lengthOf(id);
      int after = lengthOf(record);
      String refusal =
          before == 0 && after > 0 ? change.limits().whyNot(count + 1, bytes + after) : "";
      if (refusal.isEmpty()) {
        accepted.put(id, record);
        count += Integer.signum(after) - Integer.signum(before);
        bytes += after - before;
      }
      refusals.add(refusal);
    }
    if (!accepted.isEmpty()) {
      records.commit(accepted);
    }
    return refusals;
  }

  private static int lengthOf(byte @Nullable [] record) {
    return record == null ? 0 : record.length;
  }

  @GuardedBy("this")
  private RecordLog records() throws IOException {
    if (closed) {
      throw new IOException("it is closed");
    }
    return records;
  }

  @Override
  public synchronized void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (folder) {
      records.close();
    }
  }
}
