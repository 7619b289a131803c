package io.covey.bench.chaos;

import static io.covey.bench.chaos.Finding.millis;
import static io.covey.bench.chaos.Finding.seconds;
import static io.covey.bench.node.Style.ASYNC;
import static io.covey.bench.node.Style.BLOCKING;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.covey.bench.fleet.ConsumerJvm;
import io.covey.bench.fleet.Contender;
import io.covey.bench.fleet.Fleet;
import io.covey.bench.fleet.ProviderJvm;
import io.covey.bench.fleet.Wait;
import io.covey.bench.node.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** The scenarios in which providers misbehave. */
final class ProviderFaults {
  /** Long enough that a provider is always in mid-call when it is told to go. */
  private static final Duration WORK = ofMillis(20);

  private static final Duration LEAD_IN = ofSeconds(2);

  private final Fleet fleet;
  private final ConsumerJvm consumer;

  ProviderFaults(Fleet fleet) {
    this.fleet = fleet;
    this.consumer = fleet.consumer();
  }

  Finding kill() {
    fleet.delay(100, WORK);
    consumer.startCalling(ASYNC);
    Wait.out(LEAD_IN);
    busiest().kill();
    Wait.out(ofSeconds(4));
    Outcome outcome = consumer.stopCalling();
    return new Finding(
        "One provider killed, async calls",
        "none fails",
        outcome.failures(),
        outcome.failed() == 0);
  }

  List<Finding> freeze() {
    ProviderJvm victim = busiest();
    consumer.startCalling(ASYNC);
    Wait.out(LEAD_IN);
    victim.freeze();
    Wait.out(ofSeconds(13));
    Outcome first = consumer.stopCalling();
    Outcome later = consumer.call(BLOCKING, ofSeconds(5));
    victim.thaw();
    return List.of(
        new Finding(
            "One provider frozen (SIGSTOP), async calls",
            "none fails",
            first.failures(),
            first.failed() == 0),
        new Finding(
            "Still frozen 13 s later, blocking calls",
            "none fails; p99 under 100 ms",
            later.failures() + "; p99 " + millis(later.p99()),
            later.failed() == 0 && later.p99().toMillis() < 100));
  }

  Finding slow() {
    // A reference that has been running meets the fault with a full retry budget.
    consumer.call(BLOCKING, ofSeconds(10));
    fleet.delay(100, ofMillis(1200));
    Counted slow = count(ofSeconds(20));
    return new Finding(
        "All providers slower than the timeout",
        "at most 1.3 attempts a call",
        String.format(Locale.ROOT, "%.2f attempts a call", slow.attemptsPerCall()),
        slow.attemptsPerCall() <= 1.3);
  }

  Finding throwing() {
    ProviderJvm victim = busiest();
    victim.throwAlways(true);
    Outcome outcome = consumer.call(BLOCKING, 300, ofSeconds(10), ofSeconds(10));
    victim.throwAlways(false);
    return new Finding(
        "One provider throws on every call, from 10 s on",
        "under 1% fail",
        outcome.failures(),
        outcome.failed() * 100 < outcome.calls());
  }

  Finding stall() {
    String strategy = fleet.contender() == Contender.COVEY ? "hedging" : "forking";
    fleet.delay(2, ofMillis(500));
    Duration before = consumer.call(BLOCKING, ofSeconds(8)).p99();
    consumer.refer("cluster=" + strategy);
    consumer.call(BLOCKING, LEAD_IN);
    Counted hedged = count(ofSeconds(8));
    Duration after = hedged.outcome().p99();
    double extraPercent = 100 * (hedged.attemptsPerCall() - 1);
    return new Finding(
        "2% of attempts stall 500 ms",
        "none fails; p99 cut tenfold for at most 10% more load",
        String.format(
            Locale.ROOT,
            "%s; `%s` takes p99 from %s to %s for %.1f%% more load",
            hedged.outcome().failures(),
            strategy,
            millis(before),
            millis(after),
            extraPercent),
        hedged.outcome().failed() == 0
            && after.multipliedBy(10).compareTo(before) <= 0
            && extraPercent <= 10);
  }

  Finding restart() {
    consumer.refer("cluster=failfast");
    consumer.call(BLOCKING, ofSeconds(1));
    fleet.delay(100, WORK);
    consumer.startCalling(BLOCKING);
    var stops = new ArrayList<Duration>();
    for (ProviderJvm provider : fleet.providers()) {
      Wait.out(ofSeconds(1));
      stops.add(provider.terminate());
      fleet.addProvider().delay(100, WORK);
    }
    Wait.out(ofSeconds(1));
    Outcome outcome = consumer.stopCalling();
    Duration longest = Collections.max(stops);
    return new Finding(
        "Rolling restart by SIGTERM, `failfast`",
        "none fails; a stop takes under 3 s",
        outcome.failures() + "; longest stop " + seconds(longest),
        outcome.failed() == 0 && longest.toSeconds() < 3);
  }

  /** Weight grows with age, so the oldest gets at least its share of the calls. */
  private ProviderJvm busiest() {
    return fleet.providers().get(0);
  }

  private record Counted(Outcome outcome, double attemptsPerCall) {}

  private Counted count(Duration time) {
    long before = fleet.attempts();
    Outcome outcome = consumer.call(BLOCKING, time);
    return new Counted(outcome, (double) (settledAttempts() - before) / outcome.calls());
  }

  /** Attempts that their callers have given up on may still be on their way. */
  private long settledAttempts() {
    long earlier;
    long now = fleet.attempts();
    do {
      earlier = now;
      Wait.out(ofSeconds(1));
      now = fleet.attempts();
    } while (now != earlier);
    return now;
  }
}
