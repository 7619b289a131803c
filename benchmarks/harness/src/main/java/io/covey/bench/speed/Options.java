package io.covey.bench.speed;

import io.covey.bench.fleet.Contender;
import io.covey.bench.node.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a run measures, and for how long. */
record Options(
    List<Contender> contenders,
    List<String> work,
    Duration warmUp,
    int rounds,
    Duration round,
    int callsPerSecond,
    @Nullable String profile,
    List<String> jvmFlags) {

  static final String STARTUP = "startup";
  static final String PICK = "pick";
  static final String CHANGE = "change";
  static final String CODEC = "codec";
  static final String VIRTUAL = "virtual";

  private static final List<Contender> CONTENDERS =
      List.of(
          Contender.COVEY,
          Contender.DUBBO,
          Contender.GRPC,
          Contender.NETTY,
          Contender.NATIVE,
          Contender.BRIDGE);
  private static final List<String> WORK =
      Stream.concat(
              Arrays.stream(Workload.values()).map(Workload::id),
              Stream.of(STARTUP, CODEC, PICK, CHANGE, VIRTUAL))
          .toList();
  private static final int FULL_WARM_UP_SECONDS = 90;
  private static final int ROUND_SECONDS = 4;
  private static final int RATE = 3000;
  private static final List<String> JVM_FLAGS = List.of("-Xmx1g", "-XX:+UseG1GC");

  /** A JVM that is frozen through two longer rounds would miss its heartbeats. */
  private static final int LONGEST_ROUND_SECONDS = 20;

  private static final String USAGE =
      """
      Usage: bin/bench [FRAMEWORK...] [WORK...] [OPTION...]
        FRAMEWORK            covey dubbo grpc netty native bridge (default: all)
        WORK                 %s (default: all)
        --warmup=SECONDS     for each framework (90)
        --rounds=COUNT       of each measurement (3)
        --seconds=SECONDS    of a round, at most 20 (4)
        --rate=CALLS         a second, for latency (3000)
        --profile=cpu|alloc  write collapsed stacks of each JVM
        --jvm=FLAG           one more flag for every JVM; may be repeated
        --no-build           run the classes as they are"""
          .formatted(String.join(" ", WORK));

  static Options parse(String... arguments) {
    var words = new HashSet<String>();
    var values = new HashMap<String, String>();
    var flags = new ArrayList<>(JVM_FLAGS);
    for (String argument : arguments) {
      String[] pair = argument.split("=", 2);
      if (pair.length == 1) {
        words.add(argument);
      } else if (pair[0].equals("--jvm")) {
        flags.add(pair[1]);
      } else {
        values.put(pair[0], pair[1]);
      }
    }
    String profile = values.remove("--profile");
    if (profile != null) {
      if (!List.of("cpu", "alloc").contains(profile)) {
        throw refusal("--profile is " + profile + "; expected cpu or alloc");
      }
      flags.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+DebugNonSafepoints"));
    }
    words.remove("--no-build");
    var options =
        new Options(
            chosen(CONTENDERS, contender -> words.remove(contender.id())),
            chosen(WORK, words::remove),
            Duration.ofSeconds(number(values, "--warmup", FULL_WARM_UP_SECONDS, 0, 3600)),
            number(values, "--rounds", 3, 1, 1000),
            Duration.ofSeconds(
                number(values, "--seconds", ROUND_SECONDS, 1, LONGEST_ROUND_SECONDS)),
            number(values, "--rate", RATE, 1, 1_000_000),
            profile,
            List.copyOf(flags));
    words.addAll(values.keySet());
    if (!words.isEmpty()) {
      throw refusal(words.contains("--help") ? "See docs/performance.md" : "Unknown: " + words);
    }
    return options;
  }

  /** The chosen workloads in which this framework takes part. */
  List<Workload> workloads(Contender contender) {
    List<Workload> own =
        switch (contender) {
          case COVEY, DUBBO -> List.copyOf(EnumSet.complementOf(EnumSet.of(Workload.FILTER)));
          case GRPC, NETTY -> List.of(Workload.ECHO, Workload.LATENCY, Workload.SINGLE);
          case NATIVE, BRIDGE -> List.of(Workload.FILTER);
        };
    return own.stream().filter(workload -> work.contains(workload.id())).toList();
  }

  /** The framework's own share of the warm-up. The bare echo and the filters run little code. */
  Duration warmUp(Contender contender) {
    return switch (contender) {
      case COVEY, DUBBO, GRPC -> warmUp;
      case NETTY, NATIVE, BRIDGE -> warmUp.dividedBy(3);
    };
  }

  boolean startsFromSpring(Contender contender) {
    return work.contains(STARTUP) && (contender == Contender.COVEY || contender == Contender.DUBBO);
  }

  /** Whether the run is fit to be published. */
  boolean isFull() {
    return contenders.equals(CONTENDERS)
        && work.equals(WORK)
        && warmUp.toSeconds() >= FULL_WARM_UP_SECONDS
        && rounds >= 3
        && round.toSeconds() >= ROUND_SECONDS
        && callsPerSecond == RATE
        && jvmFlags.equals(JVM_FLAGS)
        && profile == null;
  }

  private static <T> List<T> chosen(List<T> all, Predicate<T> named) {
    List<T> chosen = all.stream().filter(named).toList();
    return chosen.isEmpty() ? all : chosen;
  }

  private static int number(Map<String, String> values, String name, int usual, int min, int max) {
    String text = Objects.requireNonNullElse(values.remove(name), String.valueOf(usual));
    int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    if (number < min || number > max) {
      throw refusal(
          "%s is %s; expected a whole number from %d to %d".formatted(name, text, min, max));
    }
    return number;
  }

  private static IllegalArgumentException refusal(String reason) {
    return new IllegalArgumentException(reason + "\n" + USAGE);
  }
}
