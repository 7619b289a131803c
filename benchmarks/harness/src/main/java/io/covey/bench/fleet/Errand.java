package io.covey.bench.fleet;

import io.covey.bench.node.Readings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A JVM that runs one main class, which prints one line of readings. */
public final class Errand extends Jvm {
  private Errand(List<String> arguments, Path home) {
    super(arguments, home);
  }

  /** Adds {@code seconds}, the time from starting the process to its line. */
  public static Readings run(Path home, List<String> flags, String module, String... command)
      throws IOException {
    var arguments = new ArrayList<>(flags);
    arguments.addAll(List.of("-cp", Contender.classPath(module)));
    arguments.addAll(List.of(command));
    long start = System.nanoTime();
    var errand = new Errand(arguments, home);
    try {
      return Readings.parse(errand.answer()).with("seconds", (System.nanoTime() - start) / 1e9);
    } finally {
      errand.kill();
    }
  }
}
