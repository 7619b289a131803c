package io.covey.zookeeper;

import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/** Real ZooKeeper servers in this JVM, on loopback. */
public final class EmbeddedServer {
  private static final int ANY = -1;

  private EmbeddedServer() {}

  public static TestingServer start() throws Exception {
    return start(ANY);
  }

  /** A server with no data. */
  public static TestingServer start(int port) throws Exception {
    Map<String, Object> settings =
        Map.of("clientPortAddress", "127.0.0.1", "maxSessionTimeout", "60000", "forceSync", "no");
    return new TestingServer(
        new InstanceSpec(null, port, ANY, ANY, true, ANY, 500, 0, settings, "127.0.0.1"), true);
  }

  /** A server that a test can look into, and start again with the same data. */
  static ServerCnxnFactory withData(Path folder, String host, int port) throws Exception {
    var data = Files.createDirectories(folder).toFile();
    var server = ServerCnxnFactory.createFactory(new InetSocketAddress(host, port), 100);
    server.startup(new ZooKeeperServer(data, data, 2_000));
    return server;
  }
}
