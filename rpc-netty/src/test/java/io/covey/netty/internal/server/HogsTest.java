package io.covey.netty.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HogsTest {
  @Test
  void tenMethodsThatShareAllWorkersLeaveTheSpareOnesToOthers() {
    List<String> running = IntStream.range(0, 200).mapToObj(i -> "stuck" + i % 10).toList();
    var hogs = new Hogs(200, running::stream);

    assertThat(hogs.crowdOut("healthy", System.nanoTime())).isTrue();
    assertThat(hogs.crowdOut("stuck3", System.nanoTime())).isFalse();
  }
}
