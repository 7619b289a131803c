package io.covey.bench.fleet;

import io.covey.bench.node.Readings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** What a JVM has used so far. Context switches are by thread, as Linux counts them. */
record Counters(long cpuNanos, long allocatedBytes, Readings ownWork, Map<Path, Long> switches) {
  static Counters of(Jvm jvm) throws IOException {
    Readings ownWork = Readings.parse(jvm.ask("own-work"));
    long allocated = Long.parseLong(jvm.ask("allocated"));
    var switches = new HashMap<Path, Long>();
    try (Stream<Path> threads = Files.list(Path.of("/proc/" + jvm.handle().pid(), "task"))) {
      for (Path thread : threads.toList()) {
        try {
          switches.put(thread, switchesOf(thread));
        } catch (IOException e) {
          if (Files.exists(thread)) {
            throw e;
          }
        }
      }
    }
    Duration cpu = jvm.handle().info().totalCpuDuration().orElseThrow();
    return new Counters(cpu.toNanos(), allocated, ownWork, switches);
  }

  private static long switchesOf(Path thread) throws IOException {
    return Files.readAllLines(thread.resolve("status")).stream()
        .filter(line -> line.contains("ctxt_switches:"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  /**
   * Adds to a round's readings what one side used in it, per successful call, and the times of its
   * compiler and collector as they are.
   */
  void addSince(Counters before, String side, Readings round) {
    double calls = round.get("succeeded");
    long switched =
        switches.entrySet().stream()
            .mapToLong(now -> now.getValue() - before.switches.getOrDefault(now.getKey(), 0L))
            .sum();
    ownWork.forEach(
        (name, millis) -> round.with(side + "_" + name, millis - before.ownWork.get(name)));
    round
        .with(side + "_cpu_us", (cpuNanos - before.cpuNanos) / 1e3 / calls)
        .with(side + "_switches", switched / calls)
        .with(side + "_bytes", (allocatedBytes - before.allocatedBytes) / calls);
  }
}
