package io.covey.demo.tour;

import io.covey.demo.consumer.ConsumerMain;
import io.covey.demo.provider.ProviderMain;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs the example as a small fleet, crashes a provider, and checks what the consumer saw. */
final class Crash {
  private static final int PROVIDERS = 3;
  private static final int VISITORS = 12;
  private static final int CALLS_PER_ACT = 600;

  private final Fleet fleet;
  private final PrintStream out;
  private final List<Jvm> providers = new ArrayList<>();

  Crash(Fleet fleet, PrintStream out) {
    this.fleet = fleet;
    this.out = out;
  }

  void startProviders() throws IOException, InterruptedException {
    for (int i = 1; i <= PROVIDERS; i++) {
      providers.add(fleet.start("provider-" + i, ProviderMain.class, Map.of("demo.port", "0")));
    }
    for (Jvm provider : providers) {
      provider.nextLine();
      out.printf("%s is serving (pid %d)%n", provider.name(), provider.pid());
    }
  }

  /** Kills providers in mid-traffic. Returns whether every call succeeded. */
  boolean kill(int victims) throws IOException, InterruptedException {
    Jvm consumer =
        fleet.start(
            "consumer",
            ConsumerMain.class,
            Map.of("demo.visitors", String.valueOf(VISITORS), "demo.pause", "5"));
    out.printf("%nThe consumer calls on %d threads:%n", VISITORS);
    Tally before = watch(consumer);
    show(before);

    out.println();
    for (Jvm victim : providers.subList(0, victims)) {
      out.printf("Killing %s (kill -9) while the calls go on:%n", victim.name());
      victim.kill();
    }
    Tally after = watch(consumer);
    consumer.stop().forEach(after::add);
    show(after);

    out.printf(
        "%n%d calls answered, %d failed.%n",
        before.answered() + after.answered(), before.failed() + after.failed());
    return before.complaints().isEmpty() && after.complaints().isEmpty();
  }

  private static Tally watch(Jvm consumer) throws IOException, InterruptedException {
    var tally = new Tally();
    for (int i = 0; i < CALLS_PER_ACT; i++) {
      tally.add(consumer.nextLine());
    }
    return tally;
  }

  private void show(Tally tally) {
    for (Jvm provider : providers) {
      int answers = tally.answersFrom(provider.name());
      String row =
          "  %s answered %4d  %s".formatted(provider.name(), answers, "#".repeat(answers / 10));
      out.println(row.stripTrailing());
    }
    tally.complaints().stream().limit(10).forEach(line -> out.println("  " + line));
  }
}
