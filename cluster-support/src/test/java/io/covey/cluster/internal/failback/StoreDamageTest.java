package io.covey.cluster.internal.failback;

import static io.covey.cluster.internal.failback.CrashingDisk.filesOf;
import static io.covey.cluster.internal.failback.CrashingDisk.restore;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.Logs;
import io.covey.cluster.internal.failback.FailbackStore.Change;
import io.covey.cluster.internal.failback.FailbackStore.Limits;
import io.covey.cluster.internal.failback.StoredCall.Progress;
import io.covey.cluster.internal.failback.StoredCall.Request;
import io.covey.cluster.internal.failback.StoredCall.State;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The store after a crash at any step, and with files that are cut short or changed. */
class StoreDamageTest {
  private static final Limits ROOMY = new Limits(1000, 1 << 24);
  private static final String LOG = "calls.log";

  private final Logs logs = new Logs();
  private final Random random = new Random(11);

  @TempDir Path folder;
  @TempDir Path reopened;

  @AfterEach
  void stop() {
    logs.close();
  }

  private static Change put(String id, State state, boolean idempotent, byte[] arguments) {
    var request = new Request("pay", "I", arguments, Map.of(), Map.of());
    return new Change(
        id,
        new StoredCall(id, "t", 4, 3, idempotent, new Progress(state, 0, 5, ""), request),
        ROOMY);
  }

  private static Change put(String id, String arguments) {
    return put(id, State.WAITING, true, arguments.getBytes(UTF_8));
  }

  private Map<String, byte[]> filesAfter(Change... changes) throws IOException {
    try (var store = FailbackStore.open(folder)) {
      for (Change change : changes) {
        store.apply(List.of(change));
      }
    }
    return filesOf(folder);
  }

  private List<StoredCall> callsIn(Map<String, byte[]> files) {
    try (var store = FailbackStore.open(restore(files, reopened), CrashingDisk.hasty())) {
      return store.list();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The arguments by id, of the calls that would be sent. */
  private static Map<String, String> sendable(List<StoredCall> calls) {
    return calls.stream()
        .filter(call -> call.progress().state() == State.WAITING)
        .collect(
            Collectors.toMap(
                StoredCall::id, call -> new String(call.request().arguments(), UTF_8)));
  }

  private static List<StoredCall> dead(List<StoredCall> calls) {
    return calls.stream().filter(call -> call.progress().state() == State.DEAD).toList();
  }

  private static Map<String, byte[]> with(Map<String, byte[]> files, String name, byte[] content) {
    var changed = new TreeMap<>(files);
    changed.put(name, content);
    return changed;
  }

  private static Map<String, byte[]> killedVersion1() throws Exception {
    return filesOf(Path.of(StoreDamageTest.class.getResource("/written-by-0.1.0/killed").toURI()));
  }

  @Test
  void noAcknowledgedChangeIsLostAtAnyStep() throws IOException {
    var acknowledged = new HashMap<String, String>();
    var underWay = new HashMap<String, String>();
    var crashes = new AtomicInteger();
    var compacted = new AtomicBoolean();
    var disk =
        new CrashingDisk(
            folder,
            random,
            files -> {
              crashes.incrementAndGet();
              compacted.compareAndSet(
                  false, files.containsKey(LOG) && files.containsKey(LOG + ".new"));
              List<StoredCall> calls = callsIn(files);
              assertThat(dead(calls)).isEmpty();
              Map<String, String> found = sendable(calls);
              for (int i = 0; i < 12; i++) {
                String id = "call-" + i;
                assertThat(found.get(id)).as(id).isIn(acknowledged.get(id), underWay.get(id));
              }
            });
    try (var store = FailbackStore.open(folder, disk)) {
      for (int commit = 0; commit < 70; commit++) {
        var changes = new ArrayList<Change>();
        for (int i = random.nextInt(3); i >= 0; i--) {
          String id = "call-" + random.nextInt(12);
          String arguments =
              random.nextInt(4) == 0
                  ? null
                  : commit + "x".repeat(random.nextInt(4) == 0 ? 120_000 : 300);
          changes.add(arguments == null ? new Change(id, null, ROOMY) : put(id, arguments));
          underWay.put(id, arguments);
        }
        store.apply(changes);
        acknowledged.putAll(underWay);
      }
    }
    assertThat(crashes).hasValueGreaterThan(500);
    assertThat(compacted).isTrue();
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void aFlippedBitCostsAtMostItsRecordAndIsReported() throws IOException {
    var files =
        filesAfter(
            put("a", "pay 50"),
            put("gone", "pay 1"),
            put("a", "pay 100"),
            new Change("gone", null, ROOMY),
            put("b", "pay 200"));
    Map<String, String> whole = Map.of("a", "pay 100", "b", "pay 200");
    int hits = 0;
    for (int at = 0;
        at < files.get(LOG).length;
        at = at + 1 == LogFormat.HEAD_BYTES ? LogFormat.FIRST_ENTRY : at + 1) {
      byte[] flipped = files.get(LOG).clone();
      flipped[at] ^= (byte) (1 << random.nextInt(8));
      int warnings = logs.warnings().size();
      List<StoredCall> calls = callsIn(with(files, LOG, flipped));

      assertThat(calls).extracting(StoredCall::id).containsExactlyInAnyOrder("a", "b");
      assertThat(sendable(calls))
          .isNotEmpty()
          .allSatisfy((id, text) -> assertThat(text).isEqualTo(whole.get(id)));
      assertThat(dead(calls))
          .allMatch(
              call -> call.request() == null && call.progress().reason().contains("damaged-1.log"));
      assertThat(logs.warnings()).hasSizeGreaterThan(warnings);
      assertThat(Files.readAllBytes(reopened.resolve("damaged-1.log"))).isEqualTo(flipped);
      hits += dead(calls).size();
    }
    assertThat(hits)
        .as("the bytes of the two records")
        .isEqualTo(2 * CallFormat.encode(put("a", "pay 100").call()).length);
  }

  @Test
  void everyCutIsReportedAndKeepsWhatCameBefore() throws IOException {
    int endOfFirst = filesAfter(put("a", "pay 100")).get(LOG).length;
    var files = filesAfter(put("b", "pay 200"), put("c", "pay 300"));
    for (int length = 0; length < files.get(LOG).length; length += length < 4000 ? 19 : 1) {
      List<StoredCall> calls = callsIn(with(files, LOG, Arrays.copyOf(files.get(LOG), length)));
      assertThat(dead(calls)).as("cut at %d", length).isNotEmpty();
      assertThat(sendable(calls).containsKey("a")).isEqualTo(length >= endOfFirst);
    }
    files.remove(LOG);
    assertThat(callsIn(files))
        .singleElement()
        .matches(call -> call.progress().reason().contains("calls may be lost"));
  }

  @Test
  void afterAnUnreadableStretchReadingGoesOnButNothingThatMayHaveRunIsRepeated()
      throws IOException {
    int from =
        filesAfter(put("again", "pay 1"), put("once", State.WAITING, false, new byte[1]))
            .get(LOG)
            .length;
    int to = filesAfter(put("once", State.SENDING, false, new byte[100_000])).get(LOG).length;
    var files = filesAfter(put("later", State.WAITING, false, new byte[1]));
    Arrays.fill(files.get(LOG), from, to, (byte) 0);

    List<StoredCall> calls = callsIn(files);
    assertThat(sendable(calls)).containsOnlyKeys("again", "later");
    assertThat(dead(calls))
        .map(call -> call.progress().reason())
        .satisfiesExactly(
            loss -> assertThat(loss).contains("bytes " + from + " to " + to),
            once -> assertThat(once).contains("may have run"));
  }

  @Test
  void argumentsCannotPassForAnEntry() throws IOException {
    byte[] record = CallFormat.encode(put("forged", "pay 900").call());
    byte[] forged = LogFormat.entry(0, "forged", record, LogFormat.checksumOf(record));
    var files = filesAfter(put("carrier", State.WAITING, true, forged));
    Arrays.fill(files.get(LOG), LogFormat.FIRST_ENTRY, LogFormat.FIRST_ENTRY + 120, (byte) 0);
    assertThat(sendable(callsIn(files))).isEmpty();
  }

  @Test
  void damageToAnOpenStoreIsNeverSent() throws IOException {
    try (var store = FailbackStore.open(folder);
        var file = new RandomAccessFile(folder.resolve(LOG).toFile(), "rw")) {
      store.apply(List.of(put("a", "pay 100")));
      file.seek(file.length() - 11);
      file.write('9');
      assertThat(dead(store.list())).extracting(StoredCall::id).containsExactly("a");
    }
  }

  @Test
  void aRepairMayBeInterruptedAtAnyStep() throws IOException {
    var files = filesAfter(put("a", "pay 100"), put("b", "pay 200"));
    files.get(LOG)[files.get(LOG).length - 11] ^= 8;
    var seen = new HashSet<List<?>>();
    var disk =
        new CrashingDisk(
            restore(files, folder),
            random,
            crashed -> {
              List<StoredCall> calls = callsIn(crashed);
              seen.add(List.of(sendable(calls), dead(calls).size()));
            });
    FailbackStore.open(folder, disk).close();
    assertThat(seen).containsExactly(List.of(Map.of("a", "pay 100"), 1));
  }

  @Test
  void aRepairThatFindsNoRoomSaysWhatItWasFor() throws IOException {
    var files = filesAfter(put("a", "pay 100"));
    files.get(LOG)[0] ^= 1;
    var full =
        new Disk() {
          @Override
          void sync(RandomAccessFile file) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    assertThatThrownBy(() -> FailbackStore.open(restore(files, folder), full))
        .hasMessageContainingAll("calls.log is damaged", "No space");
  }

  @Test
  void anEmptyFormatFileIsMendedAndAMissingFileOfVersion1Reported() throws IOException {
    assertThat(sendable(callsIn(with(filesAfter(put("a", "1")), "format", new byte[0]))))
        .containsOnlyKeys("a");
    assertThat(dead(callsIn(Map.of("format", "covey-failback 1".getBytes(UTF_8))))).hasSize(1);
  }

  @Test
  void aWriteThatFailsLeavesNothingBehind() throws IOException {
    var full = new AtomicBoolean();
    var disk =
        new Disk() {
          @Override
          void sync(RandomAccessFile file) throws IOException {
            if (full.get()) {
              throw new IOException("No space left on device");
            }
          }
        };
    try (var store = FailbackStore.open(folder, disk)) {
      store.apply(List.of(put("a", "1")));
      full.set(true);
      assertThatThrownBy(() -> store.apply(List.of(put("a", "2"), put("b", "2"))))
          .hasMessageContaining("No space");
      full.set(false);
      store.apply(List.of(put("c", "3")));
      assertThat(sendable(callsIn(filesOf(folder))))
          .isEqualTo(Map.of("a", "1", "c", "3"))
          .isEqualTo(sendable(store.list()));
    }
  }

  /** Release 0.1.0 was killed in the middle of a commit, and would itself find only 47 of these. */
  @Test
  void version1IsMigratedWholeHoweverThatIsInterrupted() throws Exception {
    Map<String, String> all =
        IntStream.range(0, 53).boxed().collect(Collectors.toMap(i -> "call-" + i, i -> "pay " + i));
    var seen = new HashSet<Map<String, String>>();
    var disk =
        new CrashingDisk(
            restore(killedVersion1(), folder), random, files -> seen.add(sendable(callsIn(files))));
    try (var store = FailbackStore.open(folder, disk)) {
      assertThat(store.delete("none")).isFalse();
    }
    assertThat(seen).containsExactly(all);
    assertThat(logs.warnings()).isEmpty();
    assertThat(folder.resolve("format")).hasContent("covey-failback 2\n");
    assertThat(sendable(callsIn(filesAfter(new Change("call-0", null, ROOMY))))).hasSize(52);
  }

  @Test
  void lookingAtVersion1LeavesItAsItIs() throws Exception {
    assertThat(FailbackStore.peek(restore(killedVersion1(), folder))).hasSize(53);
    assertThat(filesOf(folder)).containsExactlyEntriesOf(killedVersion1());
  }
}
