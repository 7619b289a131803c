package io.covey.cluster.internal.failback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.internal.failback.FailbackStore.Change;
import io.covey.cluster.internal.failback.FailbackStore.Limits;
import io.covey.cluster.internal.failback.StoredCall.Progress;
import io.covey.cluster.internal.failback.StoredCall.Request;
import io.covey.cluster.internal.failback.StoredCall.State;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailbackStoreTest {
  private static final Limits ROOMY = new Limits(1000, 1 << 24);
  private static final byte[] VERSION_1 =
      HexFormat.of()
          .parseHex(
              """
              44 00000002 00000003 0000000000000004 0000000000000005 00000001 74 00000002 c3a9
              00000001 6d 00000001 49 00000001 91
              00000002 00000001 61 00000001 31 00000001 62 00000001 32
              00000001 00000001 63 00000001 54
              """
                  .replaceAll("\\s", ""));

  @TempDir Path folder;

  private static StoredCall call(String id, byte[] arguments) {
    var request =
        new Request("m", "I", arguments, Map.of("b", "2", "a", "1"), Map.of("c", new byte[] {'T'}));
    return new StoredCall(id, "t", 4, 3, false, new Progress(State.DEAD, 2, 5, "é"), request);
  }

  private static Change put(String id, int size) {
    return new Change(id, call(id, new byte[size]), ROOMY);
  }

  @Test
  void aRecordOfVersion2IsOneOfVersion1AfterAFurtherByte() throws IOException {
    byte[] version2 = ByteBuffer.allocate(1 + VERSION_1.length).put(1, VERSION_1).array();
    assertThat(CallFormat.encode(call("id", new byte[] {(byte) 0x91}))).isEqualTo(version2);
    assertThat(CallFormat.encode(CallFormat.decodeVersion1("id", VERSION_1))).isEqualTo(version2);
    assertThat(CallFormat.encode(CallFormat.decode("id", version2))).isEqualTo(version2);
    FailbackStore.open(folder).close();
    assertThat(folder.resolve("format")).hasContent("covey-failback 2\n");
  }

  @Test
  void aCutRecordIsADeadLetterWithNothingToSend() {
    for (int length = 0; length < VERSION_1.length; length++) {
      StoredCall cut = CallFormat.decodeVersion1("id", Arrays.copyOf(VERSION_1, length));
      assertThat(cut.progress().state()).isEqualTo(State.DEAD);
      assertThat(cut.request()).isNull();
    }
  }

  @Test
  void aNewerFormatIsRefusedUntouched() throws IOException {
    Path format = Files.writeString(folder.resolve("format"), "covey-failback 3\n");
    assertThatThrownBy(() -> FailbackStore.open(folder))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("failback.store", "covey-failback 3", "covey-failback 2");
    assertThat(folder.toFile().list()).containsExactly("format");
    assertThat(format).hasContent("covey-failback 3\n");
  }

  @Test
  void aFileThatIsNoStoreIsRefusedAndKept() throws IOException {
    String text = "not a store\n".repeat(2000);
    Path file = Files.writeString(folder.resolve("calls.mv"), text);
    assertThatThrownBy(() -> FailbackStore.open(folder)).hasMessageContaining("calls.mv failed");
    assertThatThrownBy(() -> FailbackStore.open(file)).hasMessageContaining("not a folder");
    assertThat(file).hasContent(text);
  }

  @Test
  void anOperatorListsRequeuesMovesAndDeletes() throws IOException {
    try (var store = FailbackStore.open(folder)) {
      store.apply(List.of(put("a", 1), put("b", 1)));
      assertThat(store.requeue("a")).isTrue();
      assertThat(store.retarget("a", "elsewhere")).isTrue();
      assertThat(store.delete("b")).isTrue();
      assertThat(store.delete("b")).isFalse();
      assertThat(store.requeue("b")).isFalse();
    }
    try (var store = FailbackStore.open(folder)) {
      assertThat(store.list()).singleElement().hasToString("call a to elsewhere");
      assertThat(store.list().get(0).progress()).isEqualTo(new Progress(State.WAITING, 0, 0, "é"));
    }
  }

  @Test
  void theFileStaysSmallAsCallsComeAndGo() throws IOException {
    try (var store = FailbackStore.open(folder)) {
      for (int i = 0; i < 300; i++) {
        store.apply(List.of(put("id" + i, 50_000), new Change("id" + (i - 2), null, ROOMY)));
      }
      assertThat(store.list()).hasSize(2);
      assertThat(Files.size(folder.resolve("calls.log"))).isLessThan(3 << 20);
    }
  }

  @Test
  void anInterruptedThreadDoesNotBreakTheStore() throws IOException {
    try (var store = FailbackStore.open(folder)) {
      Thread.currentThread().interrupt();
      assertThat(store.apply(List.of(put("a", 1)))).containsExactly("");
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
