package io.covey.cluster.internal.failback;

import static io.covey.cluster.internal.failback.LogFormat.FIRST_ENTRY;
import static io.covey.cluster.internal.failback.LogFormat.LABEL_BYTES;
import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.failback.LogFormat.Head;
import io.covey.cluster.internal.failback.LogFormat.Label;
import io.covey.cluster.internal.failback.LogFormat.Place;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one pass through a log finds: where each call's latest record is, and any damage. */
final class LogScan {
  private static final int SEARCH_BYTES = 1 << 16;

  final Map<String, Place> places = new LinkedHashMap<>();
  final List<Gap> gaps = new ArrayList<>();

  private final RandomAccessFile file;

  /** Null only while neither the head nor any label could be read. */
  private @Nullable Long marker;

  private long end = FIRST_ENTRY;
  private boolean flawed;

  /** A part of the log of which nothing is known. */
  record Gap(long from, long to) {}

  LogScan(RandomAccessFile file) throws IOException {
    this.file = file;
    Head head = Head.parse(LogFormat.read(file, 0, LogFormat.HEAD_BYTES));
    marker = head == null ? null : head.marker();
    flawed = head == null;
    long committed = head == null ? file.length() : head.committed();
    if (head == null && committed < FIRST_ENTRY) {
      gaps.add(new Gap(committed, FIRST_ENTRY));
    }
    while (end < committed) {
      readCommitted(committed);
    }
    while (readUncommitted()) {
      // The head may be one commit behind, as it is not synced by itself.
    }
  }

  /** Whether anything is not as it was written, even if no record has suffered. */
  boolean isDamaged() {
    return flawed || !gaps.isEmpty();
  }

  /** Where the next entry goes, in a log that is not damaged. */
  Head head() {
    return new Head(requireNonNull(marker), end);
  }

  private void readCommitted(long committed) throws IOException {
    long found = labelAt(end) != null ? end : search(end + 1, committed);
    Label label = found < committed ? labelAt(found) : null;
    if (label == null) {
      gaps.add(new Gap(end, committed));
      end = committed;
      return;
    }
    marker = label.marker();
    long start = label.second() ? found - LABEL_BYTES : found;
    if (start > end) {
      gaps.add(new Gap(end, start));
    }
    flawed |= !isWhole(start);
    take(label, start);
  }

  private boolean readUncommitted() throws IOException {
    boolean whole = isWhole(end);
    if (whole) {
      take(requireNonNull(labelAt(end)), end);
    }
    return whole;
  }

  private boolean isWhole(long start) throws IOException {
    Label label = labelAt(start);
    if (label == null || labelAt(start + LABEL_BYTES) == null) {
      return false;
    }
    Place place = placeOf(label, start);
    return place.holds(place.read(file));
  }

  private void take(Label label, long start) {
    Place place = placeOf(label, start);
    if (label.length() == LogFormat.REMOVED) {
      places.remove(label.id());
    } else {
      places.put(label.id(), place);
    }
    end = place.position() + place.length();
  }

  private static Place placeOf(Label label, long start) {
    return new Place(start + 2 * LABEL_BYTES, Math.max(0, label.length()), label.checksum());
  }

  private @Nullable Label labelAt(long position) throws IOException {
    return own(Label.parse(LogFormat.read(file, position, LABEL_BYTES), 0));
  }

  private @Nullable Label own(@Nullable Label label) {
    return label != null && (marker == null || marker == label.marker()) ? label : null;
  }

  /** The position of the next label, or one that is not before the limit. */
  private long search(long from, long limit) throws IOException {
    for (long window = from; window < Math.min(limit, file.length()); window += SEARCH_BYTES) {
      byte[] bytes = LogFormat.read(file, window, SEARCH_BYTES + LABEL_BYTES);
      for (int i = 0; i < Math.min(SEARCH_BYTES, bytes.length); i++) {
        if (own(Label.parse(bytes, i)) != null) {
          return window + i;
        }
      }
    }
    return limit;
  }
}
