package io.covey.bench.speed;

import io.covey.bench.fleet.Contender;
import io.covey.bench.fleet.Program;
import io.covey.bench.node.Workload;
import io.covey.bench.speed.Figures.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Prints a run's figures as Markdown, and judges them against the targets. */
final class Report {
  private static final String COVEY = Contender.COVEY.id();
  private static final String RATE = "calls_per_second";

  private final Options options;
  private final Figures figures;
  private final List<List<String>> rows = new ArrayList<>();
  private boolean met = true;

  Report(Options options, Figures figures) {
    this.options = options;
    this.figures = figures;
  }

  /** Returns whether Covey failed no call and met each target that the run could judge. */
  boolean print() {
    System.out.printf(
        "%nJava %s, %d cores, `%s`. Warm-up %d s, rounds %d × %d s. Median (lowest–highest).%n",
        System.getProperty("java.version"),
        Runtime.getRuntime().availableProcessors(),
        String.join(" ", options.jvmFlags()),
        options.warmUp().toSeconds(),
        options.rounds(),
        options.round().toSeconds());
    printComparison();
    printScale();
    printCosts();
    return met;
  }

  private void printComparison() {
    rate(Workload.ECHO, Target.atLeast(3), Target.atLeast(3));
    String paced = " at " + Figures.number(options.callsPerSecond()) + " calls/s, µs";
    compare("Echo, p50" + paced, Workload.LATENCY.id(), "p50_us", null, null);
    compare("Echo, p99" + paced, Workload.LATENCY.id(), "p99_us", Target.LESS, Target.LESS);
    rate(Workload.ORDER, Target.atLeast(2), null);
    rate(Workload.SINGLE, Target.atLeast(1.5), Target.MORE);
    rate(Workload.ASYNC, Target.MORE, null);
    rate(Workload.LARGE, Target.MORE, null);
    compare(
        "Bytes allocated per echo, both sides", Workload.ECHO.id(), "bytes", Target.THIRD, null);
    compare("JVM start to first reply, s", Options.STARTUP, "seconds", Target.atMost(0.5), null);
    compare("Resident at first reply, MB", Options.STARTUP, "resident_mb", Target.LESS, null);
    printTable(
        "Work",
        Contender.COVEY.title(),
        Contender.DUBBO.title(),
        Contender.GRPC.title(),
        "Covey ÷ Dubbo",
        "Covey ÷ gRPC");
  }

  private void rate(Workload workload, Target dubbo, @Nullable Target grpc) {
    compare(workload.title() + ", calls/s", workload.id(), RATE, dubbo, grpc);
  }

  private void compare(
      String title,
      String work,
      String reading,
      @Nullable Target ofDubbo,
      @Nullable Target ofGrpc) {
    Optional<Series> covey = figures.find(work, COVEY, reading);
    Optional<Series> dubbo = figures.find(work, Contender.DUBBO.id(), reading);
    Optional<Series> grpc = figures.find(work, Contender.GRPC.id(), reading);
    if (covey.isPresent() || dubbo.isPresent() || grpc.isPresent()) {
      rows.add(
          List.of(
              title,
              text(covey),
              text(dubbo),
              text(grpc),
              ratio(covey, dubbo, ofDubbo),
              ratio(covey, grpc, ofGrpc)));
    }
  }

  private void printScale() {
    for (String balancer : Bench.BALANCERS) {
      String title = "Route and pick, `" + balancer + "`, ns";
      grow(title, Options.PICK + "-" + balancer, "ns", Bench.PICK_SIZES, 2);
    }
    printTable("Covey", "10 providers", "10,000 providers", "Ratio");
    for (String change : List.of("join", "leave")) {
      String title = "One provider " + change + "s: ";
      grow(title + "CPU, ms", Options.CHANGE, change + "_cpu_ms", Bench.CHANGE_SIZES, 10);
      grow(title + "allocated, KB", Options.CHANGE, change + "_kb", Bench.CHANGE_SIZES, 10);
    }
    grow("Heap retained, KB", Options.CHANGE, "retained_kb", Bench.CHANGE_SIZES, 10);
    grow("Entries parsed for a join and a leave", Options.CHANGE, "parsed", Bench.CHANGE_SIZES, 1);
    printTable("Covey", "1,000 providers", "10,000 providers", "Ratio");
  }

  private void grow(String title, String work, String reading, List<String> sizes, int bound) {
    Optional<Series> few = figures.find(work, sizes.get(0), reading);
    Optional<Series> many = figures.find(work, sizes.get(1), reading);
    if (few.isPresent()) {
      rows.add(List.of(title, text(few), text(many), ratio(many, few, Target.atMost(bound))));
    }
  }

  private void printCosts() {
    for (Workload workload : Workload.values()) {
      for (Contender contender : options.contenders()) {
        if (options.workloads(contender).contains(workload)) {
          Function<String, Series> series =
              reading -> figures.find(workload.id(), contender.id(), reading).orElseThrow();
          Function<String, String> sides =
              cost ->
                  Figures.number(series.apply("consumer_" + cost).median())
                      + " + "
                      + Figures.number(series.apply("provider_" + cost).median());
          double failed =
              series.apply("failed").sum()
                  + series.apply("failed_in_lead_in").sum()
                  + figures
                      .find("warmup-" + workload.id(), contender.id(), "failed")
                      .map(Series::sum)
                      .orElse(0.0);
          met &= contender != Contender.COVEY || failed == 0;
          rows.add(
              List.of(
                  workload.id(),
                  contender.title(),
                  Figures.number(failed)
                      + " of "
                      + Figures.number(failed + series.apply("succeeded").sum()),
                  sides.apply("cpu_us"),
                  sides.apply("switches"),
                  sides.apply("bytes")));
        }
      }
    }
    printTable(
        "Work",
        "Framework",
        "Failed calls",
        "CPU µs a call, consumer + provider",
        "Context switches",
        "Bytes allocated");
  }

  private String ratio(Optional<Series> over, Optional<Series> under, @Nullable Target target) {
    if (over.isEmpty() || under.isEmpty()) {
      return "";
    }
    double ratio = over.get().median() / under.get().median();
    if (target == null) {
      return Figures.number(ratio);
    }
    boolean reached = target.isMet().test(ratio);
    met &= reached;
    return "%s (target %s: %s)"
        .formatted(Figures.number(ratio), target.text(), reached ? "met" : "**missed**");
  }

  private static String text(Optional<Series> series) {
    return series.map(Series::text).orElse("");
  }

  /** Prints the rows gathered so far, if there are any. */
  private void printTable(String... titles) {
    if (!rows.isEmpty()) {
      System.out.println();
      Program.printHead(List.of(titles));
      rows.forEach(Program::printRow);
      rows.clear();
    }
  }
}
