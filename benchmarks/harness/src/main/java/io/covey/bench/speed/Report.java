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
  private static final double NEAR_THE_LIMIT = 0.85;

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
    printLimit();
    printCodecs();
    printFilters();
    printScale();
    printVirtualThreads();
    printCosts();
    return met;
  }

  private void printComparison() {
    rate(Workload.ECHO, isNearTheLimit() ? null : Target.atLeast(3.5), Target.atLeast(3));
    String paced = " at " + Figures.number(options.callsPerSecond()) + " calls/s, µs";
    compare("Echo, p50" + paced, Workload.LATENCY.id(), "p50_us", null, null);
    compare("Echo, p99" + paced, Workload.LATENCY.id(), "p99_us", Target.LESS, Target.LESS);
    rate(Workload.ORDER, Target.atLeast(3), null);
    rate(Workload.PAGE, Target.atLeast(3), null);
    rate(Workload.SINGLE, Target.atLeast(1.7), Target.MORE);
    rate(Workload.ASYNC, Target.MORE, null);
    rate(Workload.LARGE, Target.MORE, null);
    compare(
        "Bytes allocated per echo, both sides", Workload.ECHO.id(), "bytes", Target.THIRD, null);
    compare(
        "Bytes allocated per 1 MB echo, both sides",
        Workload.LARGE.id(),
        "bytes",
        Target.atMost(0.5),
        null);
    compare("JVM start to first reply, s", Options.STARTUP, "seconds", Target.atMost(0.35), null);
    compare("Resident at first reply, MB", Options.STARTUP, "resident_mb", Target.LESS, null);
    printTable(
        "Work",
        Contender.COVEY.title(),
        Contender.DUBBO.title(),
        Contender.GRPC.title(),
        "Covey ÷ Dubbo",
        "Covey ÷ gRPC");
  }

  /** The echo has met its target then, whatever Dubbo does. */
  private boolean isNearTheLimit() {
    Optional<Series> covey = figures.find(Workload.ECHO.id(), COVEY, RATE);
    Optional<Series> bare = figures.find(Workload.ECHO.id(), Contender.NETTY.id(), RATE);
    return covey.isPresent()
        && bare.isPresent()
        && covey.get().median() >= NEAR_THE_LIMIT * bare.get().median();
  }

  private void printLimit() {
    String bare = Contender.NETTY.id();
    for (Workload workload : List.of(Workload.ECHO, Workload.SINGLE)) {
      Target target =
          workload == Workload.ECHO && isNearTheLimit() ? Target.atLeast(NEAR_THE_LIMIT) : null;
      pair(workload.title() + ", calls/s", workload.id(), RATE, bare, COVEY, target);
    }
    pair("Echo, p50 at the fixed rate, µs", Workload.LATENCY.id(), "p50_us", bare, COVEY, null);
    pair("Echo, p99 at the fixed rate, µs", Workload.LATENCY.id(), "p99_us", bare, COVEY, null);
    printTable("Work", Contender.NETTY.title(), Contender.COVEY.title(), "Covey ÷ bare");
  }

  private void printCodecs() {
    for (String value : Bench.VALUES) {
      pair(
          "Encode and decode the " + value + ", ns",
          Options.CODEC + "-" + value,
          "ns",
          Bench.CODECS.get(0),
          Bench.CODECS.get(1),
          Target.atLeast(3));
    }
    printTable("Work", "Covey", "hessian-lite", "hessian-lite ÷ Covey");
  }

  private void printFilters() {
    pair(
        Workload.FILTER.title() + ", calls/s",
        Workload.FILTER.id(),
        RATE,
        Contender.NATIVE.id(),
        Contender.BRIDGE.id(),
        Target.atLeast(0.9));
    printTable("Work", Contender.NATIVE.title(), Contender.BRIDGE.title(), "Ratio");
  }

  private void printVirtualThreads() {
    for (String pool : Bench.POOLS) {
      Function<String, Optional<Series>> series =
          reading -> figures.find(Options.VIRTUAL, pool, reading);
      if (series.apply(RATE).isPresent()) {
        double failed = series.apply("failed").orElseThrow().sum();
        double pinned = series.apply("pinned").orElseThrow().sum();
        met &= pinned == 0 && (failed == 0 || !pool.equals("virtual"));
        rows.add(
            List.of(
                "`" + pool + "`",
                text(series.apply(RATE)),
                text(series.apply("most_blocked")),
                Figures.number(failed),
                Figures.number(pinned)));
      }
    }
    printTable(
        "`threadpool`", "Calls/s", "In the service at once", "Failed calls", "Pinned threads");
  }

  private void rate(Workload workload, @Nullable Target dubbo, @Nullable Target grpc) {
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
      costOfChange(title + "CPU, ms", change + "_cpu_ms", Target.atMost(8.5));
      costOfChange(title + "allocated, KB", change + "_kb", Target.atMost(5000));
    }
    costOfChange("Besides, ZooKeeper's client reads the list: CPU, ms", "read_cpu_ms", null);
    costOfChange("Besides, ZooKeeper's client reads the list: allocated, KB", "read_kb", null);
    costOfChange("Heap retained, KB", "retained_kb", null);
    costOfChange("Entries parsed for a join and a leave", "parsed", Target.atMost(1));
    printTable("Covey", "1,000 providers", "10,000 providers");
  }

  private void grow(String title, String work, String reading, List<String> sizes, int bound) {
    pair(title, work, reading, sizes.get(0), sizes.get(1), Target.atMost(bound));
  }

  /** A row with one reading of two subjects, and the second divided by the first. */
  private void pair(
      String title,
      String work,
      String reading,
      String first,
      String second,
      @Nullable Target target) {
    Optional<Series> under = figures.find(work, first, reading);
    Optional<Series> over = figures.find(work, second, reading);
    if (under.isPresent() && over.isPresent()) {
      rows.add(List.of(title, text(under), text(over), ratio(over, under, target)));
    }
  }

  /** A row with a cost at both sizes of the list, whose target is for the larger. */
  private void costOfChange(String title, String reading, @Nullable Target target) {
    Optional<Series> few = figures.find(Options.CHANGE, Bench.CHANGE_SIZES.get(0), reading);
    figures
        .find(Options.CHANGE, Bench.CHANGE_SIZES.get(1), reading)
        .ifPresent(many -> rows.add(List.of(title, text(few), judged(many.median(), target))));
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
          met &= failed == 0 || !contender.isCovey();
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
    return judged(over.get().median() / under.get().median(), target);
  }

  private String judged(double figure, @Nullable Target target) {
    if (target == null) {
      return Figures.number(figure);
    }
    boolean reached = target.isMet().test(figure);
    met &= reached;
    return "%s (target %s: %s)"
        .formatted(Figures.number(figure), target.text(), reached ? "met" : "**missed**");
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
