package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Map;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;

/** A ZooKeeper in the test's own JVM. */
final class EmbeddedZooKeeper implements RegistryServer {
  private final TestingServer server;

  EmbeddedZooKeeper() throws Exception {
    Map<String, Object> loopback = Map.of("clientPortAddress", "127.0.0.1");
    server =
        new TestingServer(
            new InstanceSpec(null, -1, -1, -1, true, -1, -1, -1, loopback, "127.0.0.1"), true);
  }

  @Override
  public String address() {
    return "zookeeper://" + server.getConnectString() + "?timeout=60000";
  }

  @Override
  public void writeProperties(String owner, String text) throws Exception {
    try (var client =
        CuratorFrameworkFactory.newClient(server.getConnectString(), new RetryOneTime(100))) {
      client.start();
      client
          .create()
          .creatingParentsIfNeeded()
          .forPath("/dubbo/config/" + owner + "/dubbo.properties", text.getBytes(UTF_8));
    }
  }

  @Override
  public void stop() throws IOException {
    server.stop();
  }

  @Override
  public void restart() throws Exception {
    server.restart();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
