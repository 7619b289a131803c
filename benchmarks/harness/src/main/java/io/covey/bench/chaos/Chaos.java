package io.covey.bench.chaos;

import io.covey.bench.fleet.Contender;
import io.covey.bench.fleet.Fleet;
import io.covey.bench.fleet.Program;
import io.covey.bench.node.Style;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs scenarios for one framework after the other, and prints a table of their findings. */
public final class Chaos {
  private static final Contender[] CONTENDERS = {Contender.DUBBO, Contender.COVEY};

  private static final int PROVIDERS = 3;

  private static final Path CHART = Path.of("docs", "overload.svg");

  private Chaos() {}

  /** Takes names of frameworks and scenarios. Naming none of a kind means all of that kind. */
  public static void main(String[] args) {
    Program.run(() -> run(List.of(args)));
  }

  private static boolean run(List<String> names) throws IOException {
    List<String> known =
        Stream.concat(
                Stream.of(CONTENDERS).map(Contender::id),
                Stream.of(Scenario.values()).map(Scenario::id))
            .toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "An argument is \"" + name + "\"; expected any of " + String.join(", ", known));
      }
    }
    var columns = new EnumMap<Contender, List<Finding>>(Contender.class);
    var curves = new LinkedHashMap<String, SortedMap<Integer, Integer>>();
    for (Contender contender : chosen(CONTENDERS, Contender::id, names)) {
      var findings = new ArrayList<Finding>();
      for (Scenario.Stage stage : Scenario.Stage.values()) {
        findings.addAll(
            measure(contender, stage, chosen(Scenario.values(), Scenario::id, names), curves));
      }
      columns.put(contender, findings);
    }
    print(columns);
    if (curves.size() > CONTENDERS.length) {
      Files.writeString(CHART, OverloadChart.draw(curves));
    }
    return columns.getOrDefault(Contender.COVEY, List.of()).stream().allMatch(Finding::met);
  }

  private static <T> List<T> chosen(T[] all, Function<T, String> id, List<String> names) {
    List<T> named = Stream.of(all).filter(each -> names.contains(id.apply(each))).toList();
    return named.isEmpty() ? List.of(all) : named;
  }

  private static List<Finding> measure(
      Contender contender,
      Scenario.Stage stage,
      List<Scenario> chosen,
      Map<String, SortedMap<Integer, Integer>> curves)
      throws IOException {
    Contender serving = stage == Scenario.Stage.DUBBO_PROVIDERS ? Contender.DUBBO : contender;
    String title = serving == contender ? contender.title() : "Covey's consumer, Dubbo's providers";
    List<Scenario> scenarios =
        chosen.stream()
            .filter(
                scenario ->
                    scenario.runsOn(stage)
                        && !(scenario == Scenario.CURVE && curves.containsKey(title)))
            .toList();
    var findings = new ArrayList<Finding>();
    if (scenarios.isEmpty()) {
      return findings;
    }
    try (var fleet =
        stage == Scenario.Stage.ON_NACOS
            ? Fleet.onNacos(contender)
            : new Fleet(contender, serving, stage == Scenario.Stage.ROOMY ? "threads=1500" : "")) {
      // The first warm-up is for the JVMs, the others only for a reference.
      Duration warmUp = Duration.ofSeconds(6);
      for (Scenario scenario : scenarios) {
        fleet.restore(PROVIDERS);
        fleet.consumer().refer();
        fleet.consumer().call(Style.MIXED, warmUp);
        warmUp = Duration.ofSeconds(1);
        for (Finding finding : scenario.run(fleet, curve -> curves.put(title, curve))) {
          System.err.println("  " + finding.fault() + ": " + finding.seen());
          findings.add(finding);
        }
      }
    }
    return findings;
  }

  private static void print(Map<Contender, List<Finding>> columns) {
    var titles = new ArrayList<>(List.of("Fault"));
    columns.keySet().forEach(contender -> titles.add(contender.title()));
    titles.add("Covey's target");
    Program.printHead(titles);
    List<Finding> rows = columns.values().iterator().next();
    for (int row = 0; row < rows.size(); row++) {
      var cells = new ArrayList<>(List.of(rows.get(row).fault()));
      for (var column : columns.entrySet()) {
        Finding finding = column.getValue().get(row);
        boolean missed = column.getKey() == Contender.COVEY && !finding.met();
        cells.add((missed ? "**Missed:** " : "") + finding.seen());
      }
      cells.add(rows.get(row).target());
      Program.printRow(cells);
    }
  }
}
