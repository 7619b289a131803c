package io.covey.demo.tour;

import io.covey.demo.consumer.ConsumerMain;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.Map;

/** Keeps the example running under light traffic, to be looked at and broken by hand. */
final class KeptFleet {
  private static final Duration LONGEST = Duration.ofHours(1);

  private KeptFleet() {}

  static void run(Fleet fleet, PrintStream out) throws IOException, InterruptedException {
    Jvm consumer =
        fleet.start(
            "consumer",
            ConsumerMain.class,
            Map.of("demo.visitors", "4", "demo.pause", "50", "demo.admin", "0"));
    String line = consumer.nextLine();
    while (!line.startsWith(ConsumerMain.STATUS_PAGE)) {
      line = consumer.nextLine(); // The first calls may come before it.
    }
    out.printf("%n%s%n", line);
    out.printf("For bin/covey: export COVEY_REGISTRY=zookeeper://%s%n", fleet.address());
    out.printf(
        "Kill a provider and watch the page. Ctrl-C stops everything, as does the end of an hour.%n");
    long end = System.nanoTime() + LONGEST.toNanos();
    while (System.nanoTime() - end < 0) {
      consumer.nextLine();
    }
  }
}
