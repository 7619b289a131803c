package io.covey.bench.fleet;

import io.covey.bench.node.Node;
import io.covey.bench.node.Readings;
import io.covey.bench.node.SpringStart;
import io.covey.bench.node.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.jspecify.annotations.Nullable;

/**
 * A consumer and a provider of one framework, with a ZooKeeper of their own so that they find no
 * other pair. Both are frozen except while they are measured.
 */
public final class Pair implements AutoCloseable {
  /** Lets a thawed JVM catch up on its timers before a round counts. */
  private static final Duration LEAD_IN = Duration.ofMillis(400);

  /** A provider hangs up on a consumer that has been silent for three times this. */
  private static final Duration HEARTBEAT = Duration.ofMinutes(1);

  private final Contender contender;
  private final List<String> flags;
  private final Path folder;
  private final int callsPerSecond;
  private final TestingServer zooKeeper;
  private final ProviderJvm provider;
  private final ConsumerJvm consumer;
  private long frozenNanos;

  /** The rate is that of {@link Workload#LATENCY}. */
  public Pair(Contender contender, List<String> flags, Path folder, int callsPerSecond)
      throws Exception {
    this.contender = contender;
    this.flags = flags;
    this.folder = folder;
    this.callsPerSecond = callsPerSecond;
    zooKeeper = Ensemble.single();
    var arguments = new ArrayList<>(flags);
    arguments.addAll(List.of("-cp", contender.classPath(), Node.class.getName(), registry()));
    int port = InstanceSpec.getRandomPort();
    provider = new ProviderJvm(arguments, folder.resolve(contender.id() + "-provider"), port);
    consumer =
        new ConsumerJvm(arguments, folder.resolve(contender.id() + "-consumer"), callsPerSecond);
    provider.send("serve " + port + " " + contender.serviceSettings());
    consumer.ask("consume");
    provider.answer();
    consumer.ask("refer " + contender.referenceSettings(port));
    freeze();
  }

  public Contender contender() {
    return contender;
  }

  /** Runs a workload without measuring its cost. */
  public Readings warmUp(Workload workload, Duration time) {
    thaw();
    Readings readings = work(workload, time);
    freeze();
    return readings;
  }

  /** Makes a few calls if it has been frozen for long, so that it keeps its connection. */
  public void stayConnected() {
    if (System.nanoTime() - frozenNanos > HEARTBEAT.toNanos()) {
      warmUp(Workload.ECHO, LEAD_IN);
    }
  }

  /** Runs one round, under the profiler if an event is given. */
  public Readings measure(Workload workload, Duration time, @Nullable String event)
      throws IOException {
    thaw();
    Readings leadIn = work(workload, LEAD_IN);
    if (event != null) {
      consumer.ask("profile " + event);
      provider.ask("profile " + event);
    }
    Counters providerBefore = Counters.of(provider);
    Counters consumerBefore = Counters.of(consumer);
    Readings round = work(workload, time);
    Counters.of(consumer).addSince(consumerBefore, "consumer", round);
    Counters.of(provider).addSince(providerBefore, "provider", round);
    if (event != null) {
      // A JVM works in its own folder, inside that of the run.
      String file = "../%s-%s-%%s-%s.collapsed".formatted(workload.id(), contender.id(), event);
      consumer.ask("stacks " + file.formatted("consumer"));
      provider.ask("stacks " + file.formatted("provider"));
    }
    freeze();
    return round
        .with("failed_in_lead_in", leadIn.get("failed"))
        .with("calls_per_second", round.get("succeeded") / round.get("seconds"))
        .with("bytes", round.get("consumer_bytes") + round.get("provider_bytes"));
  }

  /**
   * Starts a new consumer from Spring XML, with an empty home folder, and times its first reply.
   */
  public Readings startFromSpring() throws IOException {
    consumer.kill();
    provider.thaw();
    Wait.out(LEAD_IN);
    Readings readings =
        Errand.run(
            Files.createTempDirectory(folder, contender.id() + "-spring-"),
            flags,
            contender.id(),
            "-Dbench.registry=" + registry(),
            SpringStart.class.getName());
    provider.freeze();
    return readings;
  }

  @Override
  public void close() throws IOException {
    consumer.kill();
    provider.kill();
    zooKeeper.close();
  }

  private String registry() {
    return "zookeeper://" + zooKeeper.getConnectString();
  }

  private Readings work(Workload workload, Duration time) {
    return Readings.parse(
        consumer.ask("work " + workload + " " + time.toMillis() + " " + callsPerSecond));
  }

  private void thaw() {
    provider.thaw();
    consumer.thaw();
  }

  private void freeze() {
    consumer.freeze();
    provider.freeze();
    frozenNanos = System.nanoTime();
  }
}
