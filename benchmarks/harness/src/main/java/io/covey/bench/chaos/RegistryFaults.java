package io.covey.bench.chaos;

import static java.time.Duration.ofSeconds;

import io.covey.bench.fleet.Fleet;
import io.covey.bench.fleet.ProviderJvm;
import io.covey.bench.fleet.Wait;
import io.covey.bench.node.Outcome;
import io.covey.bench.node.Style;
import java.time.Duration;
import java.util.Optional;

/** The scenarios in which the registry misbehaves. */
final class RegistryFaults {
  private static final Duration NODE_LIMIT = ofSeconds(30);
  private static final Duration WATCH_LIMIT = ofSeconds(10);

  private final Fleet fleet;

  RegistryFaults(Fleet fleet) {
    this.fleet = fleet;
  }

  Finding loseLeader() {
    return callThrough("ZooKeeper's leader lost, of three servers", fleet.ensemble()::stopLeader);
  }

  Finding expireSessions() {
    return callThrough("Every ZooKeeper session expired", fleet.ensemble()::expireSessions);
  }

  Finding loseData() {
    return callThrough(
        "ZooKeeper down 12 s and back with no data", () -> restartAfter(ofSeconds(12)));
  }

  Finding restartNacos() {
    return callThrough("Nacos killed and started again", () -> restartAfter(Duration.ZERO));
  }

  private void restartAfter(Duration pause) {
    fleet.registry().stop();
    Wait.out(pause);
    fleet.registry().start();
  }

  private Finding callThrough(String name, Runnable fault) {
    fleet.consumer().startCalling(Style.MIXED);
    Wait.out(ofSeconds(1));
    fault.run();
    Optional<Duration> listed =
        Wait.until(NODE_LIMIT, () -> fleet.providers().stream().allMatch(fleet::isRegistered));
    // Only a working watch can tell the consumer of a newcomer.
    ProviderJvm newcomer = fleet.addProvider();
    boolean found = Wait.until(WATCH_LIMIT, () -> newcomer.attempts() > 0).isPresent();
    Outcome outcome = fleet.consumer().stopCalling();
    return new Finding(
        name,
        "none fails; nodes and watches come back",
        String.join(
            "; ",
            outcome.failures(),
            listed
                .map(time -> "nodes in place after " + Finding.seconds(time))
                .orElse("nodes missing after " + Finding.seconds(NODE_LIMIT)),
            found ? "a new provider is called" : "a new provider is not called"),
        outcome.failed() == 0 && listed.isPresent() && found);
  }
}
