package io.covey.cluster.internal.failback;

import static io.covey.cluster.internal.failback.LogFormat.FIRST_ENTRY;
import static io.covey.cluster.internal.failback.LogFormat.LABEL_BYTES;

import io.covey.cluster.internal.failback.LogFormat.Head;
import io.covey.cluster.internal.failback.LogFormat.Place;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records by id, in a file that is only appended to. Once most of the file is out of date, a new
 * one takes its place. For one thread at a time.
 */
final class RecordLog implements Closeable {
  private static final Logger log = LoggerFactory.getLogger(RecordLog.class);

  /** How far a file may grow beyond twice its records. */
  private static final int SLACK_BYTES = 1 << 20;

  private final Path path;
  private final Disk disk;
  private RandomAccessFile file;
  private Map<String, Place> places;
  private Head head;
  private long recordBytes;
  private long noCompactionBefore;
  private boolean nameIsSynced = true;

  /** Takes over an undamaged file. */
  RecordLog(Path path, Disk disk, RandomAccessFile file, LogScan scan) {
    this.path = path;
    this.disk = disk;
    this.file = file;
    this.places = scan.places;
    this.head = scan.head();
    this.recordBytes = places.values().stream().mapToLong(Place::length).sum();
  }

  /** Makes a log of these records, in the place of any that is there. */
  static void create(Path path, Disk disk, Map<String, byte[]> records) throws IOException {
    disk.create(
        path,
        draft -> {
          var entries = new Appender(disk, draft, newHead());
          for (var record : records.entrySet()) {
            entries.add(record.getKey(), record.getValue());
          }
          entries.finishDraft();
        });
  }

  private static Head newHead() {
    return new Head(new SecureRandom().nextLong(), FIRST_ENTRY);
  }

  Set<String> ids() {
    return places.keySet();
  }

  long recordBytes() {
    return recordBytes;
  }

  /** Zero if there is no such record. */
  int lengthOf(String id) {
    Place place = places.get(id);
    return place == null ? 0 : place.length();
  }

  /** Null if there is no such record; empty if it has been damaged since the log was opened. */
  byte @Nullable [] get(String id) throws IOException {
    Place place = places.get(id);
    if (place == null) {
      return null;
    }
    byte[] record = place.read(file);
    return place.holds(record) ? record : new byte[0];
  }

  /** Sets records, or with null removes them. Returns once that is on the disk itself. */
  void commit(Map<String, byte @Nullable []> changes) throws IOException {
    var entries = new Appender(disk, file, head);
    try {
      dropUncommitted();
      for (var change : changes.entrySet()) {
        entries.add(change.getKey(), change.getValue());
      }
      disk.sync(file);
      syncName();
    } catch (IOException e) {
      try {
        dropUncommitted();
      } catch (IOException again) {
        e.addSuppressed(again);
      }
      throw e;
    }
    for (String id : changes.keySet()) {
      recordBytes -= lengthOf(id);
      places.remove(id);
    }
    places.putAll(entries.places);
    recordBytes += entries.places.values().stream().mapToLong(Place::length).sum();
    head = entries.head();
    disk.write(file, 0, head.bytes());
    compactIfWorthIt();
  }

  private void dropUncommitted() throws IOException {
    if (file.length() > head.committed()) {
      disk.truncate(file, head.committed());
    }
  }

  /** Until then, a loss of power could bring back the file that a compaction has replaced. */
  private void syncName() throws IOException {
    if (!nameIsSynced) {
      disk.syncFolderOf(path);
      nameIsSynced = true;
    }
  }

  private void compactIfWorthIt() {
    long needed = recordBytes + 2L * LABEL_BYTES * places.size();
    if (head.committed() < Math.max(2 * needed + SLACK_BYTES, noCompactionBefore)) {
      return;
    }
    try {
      compact();
      noCompactionBefore = 0;
    } catch (IOException e) {
      noCompactionBefore = head.committed() + needed + SLACK_BYTES;
      log.warn("Could not make {} smaller; no call is lost: {}", path, FailbackStore.describe(e));
    }
  }

  private void compact() throws IOException {
    var written = new ArrayList<Appender>();
    Path draft =
        disk.draft(
            path,
            into -> {
              var entries = new Appender(disk, into, newHead());
              for (var each : places.entrySet()) {
                // The old checksum goes along, so that damage is still found.
                entries.add(each.getKey(), each.getValue().read(file), each.getValue().checksum());
              }
              entries.finishDraft();
              written.add(entries);
            });
    file.close(); // Windows does not replace an open file.
    try {
      disk.replace(draft, path);
      places = written.get(0).places;
      head = written.get(0).head();
      nameIsSynced = false;
    } finally {
      file = new RandomAccessFile(path.toFile(), "rw");
    }
  }

  @Override
  public void close() throws IOException {
    try (RandomAccessFile open = file) {
      disk.sync(open);
    }
  }

  /** Writes entries one after another, and notes where their records are. */
  private static final class Appender {
    final Map<String, Place> places = new LinkedHashMap<>();

    private final Disk disk;
    private final RandomAccessFile file;
    private final long marker;
    private long end;

    Appender(Disk disk, RandomAccessFile file, Head from) {
      this.disk = disk;
      this.file = file;
      this.marker = from.marker();
      this.end = from.committed();
    }

    void add(String id, byte @Nullable [] record) throws IOException {
      add(id, record, record == null ? 0 : LogFormat.checksumOf(record));
    }

    void add(String id, byte @Nullable [] record, int checksum) throws IOException {
      byte[] entry = LogFormat.entry(marker, id, record, checksum);
      disk.write(file, end, entry);
      end += entry.length;
      if (record != null) {
        places.put(id, new Place(end - record.length, record.length, checksum));
      }
    }

    Head head() {
      return new Head(marker, end);
    }

    void finishDraft() throws IOException {
      disk.write(file, 0, Arrays.copyOf(head().bytes(), FIRST_ENTRY));
    }
  }
}
