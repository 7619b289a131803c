package io.covey.bench.chaos;

import static io.covey.bench.chaos.Finding.millis;
import static io.covey.bench.node.Style.ASYNC;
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
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The scenarios in which more calls come than the providers can serve, and those that only look so.
 */
final class OverloadFaults {
  /** Calls a second, for three providers with five slots that a call holds for 50 ms. */
  static final int CAPACITY = 300;

  private static final int SLOTS = 5;
  private static final Duration ONSET = ofSeconds(8);

  private final Fleet fleet;
  private final ConsumerJvm consumer;

  OverloadFaults(Fleet fleet) {
    this.fleet = fleet;
    this.consumer = fleet.consumer();
    fleet.providers().forEach(provider -> provider.slots(SLOTS, ofMillis(50)));
  }

  /** Takes the calls a second that have to succeed. */
  List<Finding> twiceTheCapacity(String fault, int target) {
    Outcome under = consumer.call(ASYNC, 2 * CAPACITY, ONSET, ofSeconds(15));
    Outcome after = consumer.call(ASYNC, CAPACITY * 2 / 3, ofSeconds(3), ofSeconds(4));
    int served = under.servedOf(2 * CAPACITY);
    String seen =
        served == 0
            ? "0 a second succeed"
            : "%d a second succeed, at a median of %s"
                .formatted(served, millis(under.medianServed()));
    return List.of(
        new Finding(
            fault,
            target
                + " a second succeed, at a median under 400 ms; the rest fail at a median under 50 ms",
            seen + "; the rest fail after " + millis(under.medianFailed()),
            served >= target
                && under.medianServed().toMillis() < 400
                && under.medianFailed().toMillis() < 50),
        noneFails("From 3 s after that, at two thirds of capacity", after));
  }

  List<Finding> lookAlikes() {
    var findings = new ArrayList<Finding>();
    findings.add(
        noneFails(
            "Two thirds of capacity",
            consumer.call(ASYNC, CAPACITY * 2 / 3, Duration.ZERO, ofSeconds(5))));
    findings.add(
        noneFails(
            "A burst that takes half the timeout to serve",
            consumer.call(ASYNC, 150_000, Duration.ZERO, ofMillis(1))));

    fleet.delay(10, ofMillis(1500));
    findings.add(
        noneIsShed(
            "A tenth of attempts take 1.5 s",
            consumer.call(ASYNC, CAPACITY / 2, Duration.ZERO, ofSeconds(8))));

    fleet.delay(100, ofMillis(1200));
    consumer.refer();
    consumer.startCalling(ASYNC, CAPACITY / 3);
    Wait.out(ofSeconds(3));
    fleet.delay(0, Duration.ZERO);
    Wait.out(ofSeconds(5));
    findings.add(
        noneIsShed("Warm-up: attempts take 1.2 s for the first 3 s", consumer.stopCalling()));

    consumer.refer();
    consumer.startCalling(ASYNC, CAPACITY / 2);
    Wait.out(ofSeconds(2));
    fleet.providers().forEach(ProviderJvm::freeze);
    Wait.out(ofSeconds(3));
    fleet.providers().forEach(ProviderJvm::thaw);
    Wait.out(ofSeconds(8));
    findings.add(noneIsShed("All providers pause for 3 s", consumer.stopCalling()));
    return findings;
  }

  Finding healthyNeighbour() {
    // Only half of these calls need a slot, so the capacity is halved too.
    fleet.providers().forEach(provider -> provider.slots(SLOTS, ofMillis(100)));
    Outcome blocking =
        consumer.callMixedAndCountBlocking(2 * CAPACITY, ofSeconds(10), ofSeconds(5));
    return noneFails("A healthy method beside an overloaded one", blocking);
  }

  /** The calls a second that succeed, by those that are made. */
  SortedMap<Integer, Integer> curve() {
    var served = new TreeMap<Integer, Integer>();
    for (int offered : List.of(150, 270, 400, 600, 900)) {
      Duration onset = offered < CAPACITY ? ofSeconds(1) : ONSET;
      served.put(offered, consumer.call(ASYNC, offered, onset, ofSeconds(4)).servedOf(offered));
    }
    return served;
  }

  private static Finding noneFails(String fault, Outcome outcome) {
    return new Finding(fault, "none fails", outcome.failures(), outcome.failed() == 0);
  }

  private Finding noneIsShed(String fault, Outcome outcome) {
    String limited =
        fleet.contender() == Contender.COVEY ? ", " + outcome.shed() + " at a limit" : "";
    return new Finding(
        fault, "none fails at a limit", outcome.failures() + limited, outcome.shed() == 0);
  }
}
