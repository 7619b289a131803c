package io.covey.zookeeper;

import java.net.InetSocketAddress;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.testcontainers.containers.GenericContainer;

final class OfficialImageContractTest extends ZooKeeperContract {
  private static final int CLIENT_PORT = 2181;
  private static final GenericContainer<?> container = new GenericContainer<>("zookeeper:3.9");

  @BeforeAll
  static void startServer() {
    container.addExposedPort(CLIENT_PORT);
    container.start();
  }

  @AfterAll
  static void stopServer() {
    container.stop();
  }

  @Override
  InetSocketAddress server() {
    return InetSocketAddress.createUnresolved(
        container.getHost(), container.getMappedPort(CLIENT_PORT));
  }
}
