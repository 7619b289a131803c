package io.covey.registry.internal.saved;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.URL;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where the saved list is kept, and how often it is written. */
final class SavedFileTest {
  private static Optional<SavedFile> fileOf(String settings, String registry) {
    return SavedFile.of(URL.valueOf("any://127.0.0.1?" + settings), registry);
  }

  private static URL provider(int port) {
    return URL.valueOf("dubbo://127.0.0.1:" + port + "/demo.Greeter");
  }

  @Test
  void aBurstCostsFewWritesAndNoReaderSeesHalfOfOne(@TempDir Path folder) {
    SavedFile saved = fileOf("file=" + folder.resolve("saved.json"), "any").orElseThrow();
    var state = new SavedState(saved);
    var seen = new HashSet<Map<String, SavedFile.Entry>>();
    long start = System.nanoTime();
    for (int port = 1; port <= 1_500; port++) {
      state.put("key", new SavedFile.Entry(List.of(provider(port)), null));
      Optional<Map<String, SavedFile.Entry>> read = saved.read();
      assertThat(read.isPresent() || seen.isEmpty()).as("readable once written").isTrue();
      read.ifPresent(seen::add);
      LockSupport.parkNanos(1_000_000);
    }
    long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
    state.close();

    assertThat(seen).hasSizeLessThanOrEqualTo((int) seconds);
    assertThat(new SavedState(saved).get("key").urls()).containsExactly(provider(1_500));
  }

  @Test
  void theDefaultIsUnderTheHomeAndDistinctPerApplicationAndRegistry() {
    Path home = Path.of(System.getProperty("user.home"), ".covey");

    assertThat(
            List.of(
                defaultFile("a:b", "one"), defaultFile("a_b", "one"), defaultFile("a:b", "two")))
        .doesNotHaveDuplicates()
        .allMatch(path -> path.getParent().equals(home));
  }

  @ParameterizedTest
  @ValueSource(strings = {"file=false", "file=N/A", "file.cache=false"})
  void itCanBeSwitchedOff(String setting) {
    assertThat(fileOf("application=shop&" + setting, "any")).isEmpty();
  }

  private static Path defaultFile(String application, String registry) {
    return Path.of(fileOf("application=" + application, registry).orElseThrow().toString());
  }
}
