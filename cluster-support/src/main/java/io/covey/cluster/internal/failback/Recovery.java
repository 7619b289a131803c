package io.covey.cluster.internal.failback;

import io.covey.cluster.internal.failback.StoredCall.Progress;
import io.covey.cluster.internal.failback.StoredCall.State;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings a folder to a sound log: makes one, migrates version 1, or repairs damage. Each step
 * replaces one file at once, and the file {@code format} comes last, so an interrupted run is
 * simply made again.
 */
final class Recovery {
  private static final Logger log = LoggerFactory.getLogger(FailbackStore.class);

  private final StoreFolder folder;
  private final Disk disk;
  private final Path file;

  private Recovery(StoreFolder folder, Disk disk) {
    this.folder = folder;
    this.disk = disk;
    this.file = folder.log();
  }

  static RecordLog open(StoreFolder folder, Disk disk) throws IOException {
    return new Recovery(folder, disk).open();
  }

  private RecordLog open() throws IOException {
    if (folder.isVersion1()) {
      migrate();
    } else if (!folder.hasFormat() && !Files.exists(file)) {
      RecordLog.create(file, disk, Map.of());
    }
    folder.recordFormat(disk);
    RecordLog sound = openOrRepair();
    if (sound == null) {
      sound = openOrRepair();
    }
    if (sound == null) {
      throw new IOException(file.getFileName() + " is damaged again as soon as it is written");
    }
    return sound;
  }

  private void migrate() throws IOException {
    List<StoredCall> calls = Version1Store.read(folder.version1File());
    write(calls);
    log.info(
        "Moved {} calls to version {} of the failback store. {} is no longer read",
        calls.size(),
        StoreFolder.VERSION,
        folder.version1File());
    calls.stream().filter(call -> call.target().isEmpty()).forEach(this::report);
  }

  /** Returns null after a repair. A file that is missing counts as one that was cut to nothing. */
  private @Nullable RecordLog openOrRepair() throws IOException {
    var open = new RandomAccessFile(file.toFile(), "rw");
    LogScan scan;
    try {
      scan = new LogScan(open);
    } catch (IOException | RuntimeException e) {
      open.close();
      throw e;
    }
    if (!scan.isDamaged()) {
      return new RecordLog(file, disk, open, scan);
    }
    try {
      List<StoredCall> calls;
      try (open) {
        calls = salvage(open, scan, keepACopy(open));
      }
      write(calls);
      return null;
    } catch (IOException e) {
      throw new IOException(
          file.getFileName() + " is damaged, and repairing it failed: " + FailbackStore.describe(e),
          e);
    }
  }

  private Path keepACopy(RandomAccessFile damaged) throws IOException {
    Path copy =
        Stream.iterate(1, number -> number + 1)
            .map(number -> file.resolveSibling("damaged-" + number + ".log"))
            .filter(Files::notExists)
            .findFirst()
            .orElseThrow();
    int step = 1 << 20;
    disk.create(
        copy,
        draft -> {
          for (long at = 0; at < damaged.length(); at += step) {
            disk.write(draft, at, LogFormat.read(damaged, at, step));
          }
        });
    log.warn("{} is damaged. What is whole in it stays in use, and {} is a copy of it", file, copy);
    return copy.getFileName();
  }

  private List<StoredCall> salvage(RandomAccessFile damaged, LogScan scan, Path copy)
      throws IOException {
    var calls = new ArrayList<StoredCall>();
    long lastGap = scan.gaps.isEmpty() ? 0 : scan.gaps.get(scan.gaps.size() - 1).from();
    for (var each : scan.places.entrySet()) {
      byte[] record = each.getValue().read(damaged);
      if (each.getValue().holds(record)) {
        StoredCall call = CallFormat.decode(each.getKey(), record);
        calls.add(each.getValue().position() <= lastGap ? possiblyOutdated(call) : call);
      } else {
        calls.add(report(StoredCall.damaged(each.getKey(), "its record is damaged; see " + copy)));
      }
    }
    for (LogScan.Gap gap : scan.gaps) {
      String what =
          "bytes %d to %d of %s are missing or unreadable".formatted(gap.from(), gap.to(), copy);
      calls.add(report(StoredCall.unknownLoss(what)));
    }
    return calls;
  }

  /** The part that is lost may have said that the call was sent. */
  private StoredCall possiblyOutdated(StoredCall call) {
    Progress progress = call.progress();
    if (call.idempotent() || progress.state() != State.WAITING) {
      return call;
    }
    String reason = "it is not idempotent, and after damage to the store it may have run";
    return report(call.with(new Progress(State.DEAD, progress.retried(), 0, reason)));
  }

  private StoredCall report(StoredCall letter) {
    log.warn(
        "Failback dead letter {} in {}, because {}",
        letter.id(),
        file.getParent(),
        letter.progress().reason());
    return letter;
  }

  private void write(List<StoredCall> calls) throws IOException {
    var records = new LinkedHashMap<String, byte[]>();
    calls.forEach(call -> records.put(call.id(), CallFormat.encode(call)));
    RecordLog.create(file, disk, records);
  }
}
