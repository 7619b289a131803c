package io.covey.bench.soak;

import io.covey.bench.fleet.Contender;
import io.covey.bench.fleet.Fleet;
import io.covey.bench.fleet.Program;
import io.covey.bench.fleet.ProviderJvm;
import io.covey.bench.fleet.Wait;
import io.covey.bench.node.Outcome;
import io.covey.bench.node.Style;
import io.covey.bench.node.Usage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Calls Covey while one provider stays and the others come and go, and watches what JVMs hold. */
public final class Soak {
  private static final int ROUNDS = 10;
  private static final int MAX_SECONDS = 3600;
  private static final Duration BETWEEN_CHANGES = Duration.ofSeconds(2);

  private final Fleet fleet;
  private final List<Usage> consumer = new ArrayList<>();
  private final List<Usage> provider = new ArrayList<>();
  private long calls;
  private long failed;
  private int replaced;

  private Soak(Fleet fleet) {
    this.fleet = fleet;
  }

  /** Takes the number of seconds; the default is 600. */
  public static void main(String[] args) {
    Program.run(
        () -> {
          Duration time = length(args);
          // With a warm-up, the providers that come and go would hardly be called.
          try (var fleet = new Fleet(Contender.COVEY, "warmup=0")) {
            return new Soak(fleet).run(time);
          }
        });
  }

  private static Duration length(String[] args) {
    String seconds = args.length == 0 ? "600" : String.join(" ", args);
    if (!seconds.matches("[1-9]\\d{0,3}") || Integer.parseInt(seconds) > MAX_SECONDS) {
      throw new IllegalArgumentException(
          "The length is \"" + seconds + "\"; expected seconds, from 1 to " + MAX_SECONDS);
    }
    return Duration.ofSeconds(Integer.parseInt(seconds));
  }

  private boolean run(Duration time) {
    ProviderJvm longLived = fleet.addProviders(3).get(0);
    fleet.consumer().refer();
    growPools();
    long start = System.nanoTime();
    for (int round = 1; round <= ROUNDS; round++) {
      Outcome outcome = churnUntil(start + time.toNanos() * round / ROUNDS);
      calls += outcome.calls();
      failed += outcome.failed();
      Usage ofConsumer = fleet.consumer().usage();
      Usage ofProvider = longLived.usage();
      System.err.printf(
          "  Round %d: %s; consumer %s; provider %s%n",
          round, outcome.failures(), ofConsumer, ofProvider);
      // The first round loads classes and fills caches.
      if (round > 1) {
        consumer.add(ofConsumer);
        provider.add(ofProvider);
      }
    }
    return report(Duration.ofNanos(System.nanoTime() - start));
  }

  /** Starts from full pools, so that the soak also sees their idle threads end. */
  private void growPools() {
    fleet.consumer().call(Style.MIXED, Duration.ofSeconds(2));
    fleet.delay(100, Duration.ofMillis(900));
    fleet.consumer().call(Style.MIXED, Duration.ofSeconds(2));
    fleet.delay(0, Duration.ZERO);
  }

  private Outcome churnUntil(long endNanos) {
    fleet.consumer().startCalling(Style.MIXED);
    do {
      ProviderJvm leaving = fleet.providers().get(1);
      if (replaced++ % 2 == 0) {
        leaving.terminate();
      } else {
        leaving.kill();
      }
      fleet.addProvider();
      Wait.out(BETWEEN_CHANGES);
    } while (endNanos - System.nanoTime() > 0);
    return fleet.consumer().stopCalling();
  }

  private boolean report(Duration took) {
    Program.printHead(List.of("Median of", "First third", "Second third", "Last third", "Flat"));
    boolean consumerIsFlat = printRows("Consumer", consumer);
    boolean providerIsFlat = printRows("Provider", provider);
    System.out.printf(
        Locale.ROOT,
        "%nIn %d s, %d providers were replaced and %,d of %,d calls failed.%n",
        took.toSeconds(),
        replaced,
        failed,
        calls);
    return consumerIsFlat && providerIsFlat && failed == 0;
  }

  private static boolean printRows(String jvm, List<Usage> samples) {
    boolean allFlat = true;
    for (Gauge gauge : Gauge.ALL) {
      List<Long> thirds = gauge.thirds(samples);
      boolean flat = gauge.isFlat(thirds);
      var cells = new ArrayList<>(List.of(jvm + "'s " + gauge.name()));
      thirds.forEach(median -> cells.add(String.format(Locale.ROOT, "%,d", median)));
      cells.add(flat ? "yes" : "**no**");
      Program.printRow(cells);
      allFlat &= flat;
    }
    return allFlat;
  }
}
