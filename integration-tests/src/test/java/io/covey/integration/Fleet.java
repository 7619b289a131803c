package io.covey.integration;

import io.covey.Covey;
import io.covey.interop.Peer;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;

/** One ZooKeeper and the applications around it. Its tests need the {@link NetworkGuard}. */
final class Fleet implements AutoCloseable {
  private final TestingServer zooKeeper;
  private final Deque<Runnable> stops = new ArrayDeque<>();

  Fleet() throws Exception {
    Map<String, Object> loopback = Map.of("clientPortAddress", "127.0.0.1");
    zooKeeper =
        new TestingServer(
            new InstanceSpec(null, -1, -1, -1, true, -1, -1, -1, loopback, "127.0.0.1"), true);
  }

  String registry() {
    return "zookeeper://" + zooKeeper.getConnectString() + "?timeout=60000";
  }

  /** Starts a Covey application, which finds the address to register as it would in production. */
  Peer covey(String application) {
    return covey(application, registry());
  }

  /** The same, with settings added to the address of {@link #registry}. */
  Peer covey(String application, String registry) {
    Covey covey = Covey.builder(application).registry(registry).port(0).build();
    stops.push(covey::close);
    return new CoveyPeer(covey);
  }

  /** Starts a Dubbo application. That takes seconds, so share it between tests. */
  DubboJvm dubbo(DubboVersion version, String application, String... jvmFlags) throws IOException {
    var jvm = new DubboJvm(version, application, registry(), jvmFlags);
    stops.push(jvm::close);
    return jvm;
  }

  @Override
  public void close() throws IOException {
    try (zooKeeper) {
      stops.forEach(Runnable::run);
    }
  }
}
