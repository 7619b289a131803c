package io.covey.zookeeper;

import java.util.Map;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;

/** Real ZooKeeper servers in this JVM, on loopback. */
final class EmbeddedServer {
  private static final int ANY = -1;

  private EmbeddedServer() {}

  static TestingServer start() throws Exception {
    return start(ANY);
  }

  /** A server with no data. */
  static TestingServer start(int port) throws Exception {
    Map<String, Object> settings =
        Map.of("clientPortAddress", "127.0.0.1", "maxSessionTimeout", "60000", "forceSync", "no");
    return new TestingServer(
        new InstanceSpec(null, port, ANY, ANY, true, ANY, 500, 0, settings, "127.0.0.1"), true);
  }
}
