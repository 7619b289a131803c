package io.covey.demo.tour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class CrashTest {
  @Test
  void noCallFailsUntilTheLastProviderIsKilled() throws Exception {
    var shown = new ByteArrayOutputStream();
    try (var fleet = new Fleet()) {
      fleet.startZooKeeper();
      var crash = new Crash(fleet, new PrintStream(shown, true, UTF_8));
      crash.startProviders();

      assertThat(crash.kill(1)).as(() -> shown.toString(UTF_8)).isTrue();
      assertThat(shown.toString(UTF_8)).contains("Killing provider-1", " 0 failed.");

      assertThat(crash.kill(3)).isFalse();
      assertThat(shown.toString(UTF_8)).contains("Failed: ");
    }
    assertThat(ProcessHandle.current().children()).isEmpty();
  }
}
