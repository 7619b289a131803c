package io.covey.zookeeper;

import java.io.IOException;
import java.net.InetSocketAddress;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

final class EmbeddedContractTest extends ZooKeeperContract {
  private static TestingServer server;

  @BeforeAll
  static void startServer() throws Exception {
    server = EmbeddedServer.start();
  }

  @AfterAll
  static void stopServer() throws IOException {
    server.close();
  }

  @Override
  InetSocketAddress server() {
    return InetSocketAddress.createUnresolved("127.0.0.1", server.getPort());
  }
}
