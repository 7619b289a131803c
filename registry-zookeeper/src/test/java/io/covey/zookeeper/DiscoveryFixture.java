package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.covey.registry.Registry;
import io.covey.registry.internal.store.JsonTrees;
import io.covey.rpc.URL;
import java.io.IOException;
import java.util.List;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** A ZooKeeper that is quick to delete empty containers, and the nodes of the application level. */
abstract class DiscoveryFixture extends RegistryFixture {
  private static final String REAPER_PERIOD = "znode.container.checkIntervalMs";
  static TestingServer server;

  final String mapping = root + "/mapping/demo.Greeter";
  final String instances = root + "/shop";
  final String revisions = root + "/metadata/shop";
  final CuratorFramework others = plainClient(server.getConnectString());

  @BeforeAll
  static void startServer() throws Exception {
    System.setProperty(REAPER_PERIOD, "100");
    server = EmbeddedServer.start();
  }

  @AfterAll
  static void stopServer() throws IOException {
    server.close();
    System.clearProperty(REAPER_PERIOD);
  }

  Registry connect(String settings) {
    return connect(server.getConnectString(), settings);
  }

  static URL shop(int port, String parameters) {
    return provider(port, "application=shop&interface=demo.Greeter&timestamp=1000&" + parameters);
  }

  void write(String path, String text) throws Exception {
    others.create().orSetData().creatingParentsIfNeeded().forPath(path, text.getBytes(UTF_8));
  }

  String read(String path) throws Exception {
    return new String(others.getData().forPath(path), UTF_8);
  }

  List<String> children(String path) throws Exception {
    return others.checkExists().forPath(path) == null
        ? List.of()
        : others.getChildren().forPath(path);
  }

  JsonNode instanceMetadata(int port) throws Exception {
    return JsonTrees.parse(read(instances + "/127.0.0.1:" + port)).path("payload").path("metadata");
  }

  String revisionAt(int port) throws Exception {
    return instanceMetadata(port).path("dubbo.metadata.revision").asText();
  }
}
