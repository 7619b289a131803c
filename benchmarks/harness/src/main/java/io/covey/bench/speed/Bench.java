package io.covey.bench.speed;

import io.covey.bench.fleet.Contender;
import io.covey.bench.fleet.Ensemble;
import io.covey.bench.fleet.Errand;
import io.covey.bench.fleet.Pair;
import io.covey.bench.fleet.Program;
import io.covey.bench.node.Readings;
import io.covey.bench.node.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;

/** {@code bin/bench}: takes the measurements in turn, with one thing running at a time. */
public final class Bench {
  static final List<String> BALANCERS = List.of("random", "adaptive");
  static final List<String> PICK_SIZES = List.of("10", "10000");
  static final List<String> CHANGE_SIZES = List.of("1000", "10000");

  static final List<String> CODECS = List.of("covey", "hessian-lite");
  static final List<String> VALUES = List.of("order", "page");
  static final List<String> POOLS = List.of("fixed", "virtual");
  private static final Duration WARM_UP_TURN = Duration.ofSeconds(3);

  private final Options options;
  private final Path folder;
  private final Figures figures;

  private Bench(Options options) throws IOException {
    this.options = options;
    Path runs = Files.createDirectories(Path.of("benchmarks", "target", "runs").toAbsolutePath());
    folder = Files.createTempDirectory(runs, "bench-");
    figures = new Figures(folder.resolve("figures.csv"));
  }

  public static void main(String[] args) {
    Program.run(() -> new Bench(Options.parse(args)).run());
  }

  private boolean run() throws Exception {
    System.err.println("Figures, logs and profiles go to " + folder);
    compareFrameworks();
    if (options.contenders().contains(Contender.COVEY)) {
      measureCodecs();
      measurePicks();
      measureChanges();
      measureVirtualThreads();
    }
    boolean met = new Report(options, figures).print();
    String chart = Chart.draw(figures, options.contenders());
    Files.writeString(folder.resolve("performance.svg"), chart);
    if (options.isFull()) {
      Files.writeString(Path.of("docs", "performance.svg"), chart);
    }
    return met;
  }

  private void compareFrameworks() throws Exception {
    var pairs = new ArrayList<Pair>();
    try {
      for (Contender contender : options.contenders()) {
        if (!options.workloads(contender).isEmpty() || options.startsFromSpring(contender)) {
          pairs.add(new Pair(contender, options.jvmFlags(), folder, options.callsPerSecond()));
        }
      }
      warmUp(pairs);
      for (int round = 0; round < options.rounds(); round++) {
        measureRound(pairs);
        // No framework always follows the same one.
        Collections.rotate(pairs, 1);
      }
      for (int round = 0; round < options.rounds(); round++) {
        for (Pair pair : pairs) {
          if (options.startsFromSpring(pair.contender())) {
            note(Options.STARTUP, pair.contender().id(), pair.startFromSpring());
          }
        }
      }
    } finally {
      for (Pair pair : pairs) {
        pair.close();
      }
    }
  }

  /** In short turns, so that no JVM stays frozen for long. */
  private void warmUp(List<Pair> pairs) throws IOException {
    long turns = options.warmUp().plus(WARM_UP_TURN).minusNanos(1).dividedBy(WARM_UP_TURN);
    for (int turn = 0; turn < turns; turn++) {
      for (Pair pair : pairs) {
        var workloads = new ArrayList<>(options.workloads(pair.contender()));
        // A fixed rate would leave the JIT little to learn from.
        workloads.replaceAll(workload -> workload == Workload.LATENCY ? Workload.ECHO : workload);
        if (!workloads.isEmpty()
            && WARM_UP_TURN.multipliedBy(turn).compareTo(options.warmUp(pair.contender())) < 0) {
          Workload workload = workloads.get(turn % workloads.size());
          Readings readings = pair.warmUp(workload, WARM_UP_TURN);
          note("warmup-" + workload.id(), pair.contender().id(), readings);
        }
        pair.stayConnected();
      }
    }
  }

  private void measureRound(List<Pair> pairs) throws IOException {
    for (Workload workload : Workload.values()) {
      for (Pair pair : pairs) {
        Contender contender = pair.contender();
        if (options.workloads(contender).contains(workload)) {
          note(
              workload.id(),
              contender.id(),
              pair.measure(workload, options.round(), options.profile()));
        }
      }
      pairs.forEach(Pair::stayConnected);
    }
  }

  private void measureCodecs() throws IOException {
    if (!options.work().contains(Options.CODEC)) {
      return;
    }
    for (int round = 0; round < options.rounds(); round++) {
      for (String value : VALUES) {
        for (String codec : CODECS) {
          note(Options.CODEC + "-" + value, codec, scale("Codecs", codec, value));
        }
      }
    }
  }

  private void measureVirtualThreads() throws IOException {
    if (!options.work().contains(Options.VIRTUAL)) {
      return;
    }
    if (Runtime.version().feature() < 21) {
      System.err.println("Skipping virtual: it needs JDK 21 or later in JAVA_HOME");
      return;
    }
    for (int round = 0; round < options.rounds(); round++) {
      for (String pool : POOLS) {
        note(
            Options.VIRTUAL,
            pool,
            scale("VirtualThreads", pool, String.valueOf(InstanceSpec.getRandomPort())));
      }
    }
  }

  private void measurePicks() throws IOException {
    if (!options.work().contains(Options.PICK)) {
      return;
    }
    for (int round = 0; round < options.rounds(); round++) {
      for (String balancer : BALANCERS) {
        for (String size : PICK_SIZES) {
          note(Options.PICK + "-" + balancer, size, scale("RouteAndPick", balancer, size));
        }
      }
    }
  }

  private void measureChanges() throws Exception {
    if (!options.work().contains(Options.CHANGE)) {
      return;
    }
    for (String size : CHANGE_SIZES) {
      try (TestingServer zooKeeper = Ensemble.single()) {
        note(Options.CHANGE, size, scale("JoinAndLeave", zooKeeper.getConnectString(), size));
      }
    }
  }

  private Readings scale(String program, String first, String second) throws IOException {
    Path home = Files.createTempDirectory(folder, program + "-");
    return Errand.run(
        home, options.jvmFlags(), "scale", "io.covey.bench.scale." + program, first, second);
  }

  private void note(String work, String subject, Readings readings) throws IOException {
    figures.add(work, subject, readings);
    var line = new StringJoiner(" ", work + " " + subject + ": ", "");
    readings.forEach((name, value) -> line.add(name + "=" + Figures.number(value)));
    System.err.println(line);
  }
}
