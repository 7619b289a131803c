package io.covey.zookeeper;

import static org.apache.zookeeper.CreateMode.PERSISTENT;
import static org.apache.zookeeper.ZooDefs.Ids.OPEN_ACL_UNSAFE;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.registry.Registry;
import io.covey.registry.Registry.Category;
import io.covey.registry.Registry.Handle;
import io.covey.rpc.URL;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Faults that a registry must get over by itself. */
@Tag("slow")
final class HealingTest extends RegistryFixture {
  private static final int SERVICES = 300;
  private static final int HOSTS = 5;

  @TempDir Path folder;

  @Test
  void theAuditFindsAChangeWhoseEventWasLost() throws Exception {
    ServerCnxnFactory server = serve("127.0.0.1", 0);
    String address = "127.0.0.1:" + server.getLocalPort();
    CuratorFramework client = plainClient(address);
    client.create().creatingParentsIfNeeded().forPath(node(provider(1)));
    var heard = watch(connect(url(address, ""), Duration.ofMillis(200)));

    // The server forgets every watch, and tells nobody.
    server.getConnections().forEach(server.getZooKeeperServer().getZKDatabase()::removeCnxn);
    client.create().forPath(node(provider(2)));

    heard.awaitLast(List.of(provider(1), provider(2)));
  }

  @Test
  void whenAllHostsRestartTogetherOnlyTheCurrentListsStayInMemory() throws Exception {
    String address = "127.0.0.1:" + serve("127.0.0.1", 0).getLocalPort();
    CuratorFramework client = plainClient(address);
    client.create().forPath(root);
    var setUp = new ArrayList<Op>();
    for (int service = 0; service < SERVICES; service++) {
      setUp.add(create(root + "/demo.S" + service));
      setUp.add(create(root + "/demo.S" + service + "/providers"));
    }
    entries(0).forEach(path -> setUp.add(create(path)));
    client.getZookeeperClient().getZooKeeper().multi(setUp);
    Registry registry = connect(address, "file=" + folder.resolve("saved"));
    var lists = new ConcurrentHashMap<URL, List<URL>>();
    var told = new AtomicInteger();
    var watches = new ArrayList<Handle>();
    for (int service = 0; service < SERVICES; service++) {
      URL consumer = URL.valueOf("consumer://127.0.0.1/demo.S" + service);
      Consumer<List<URL>> listener =
          urls -> {
            told.incrementAndGet();
            lists.put(consumer, urls);
          };
      watches.add(registry.watch(consumer, Category.PROVIDERS, listener));
    }
    watches.forEach(RegistryFixture::established);
    var old = lists.values().stream().flatMap(List::stream).map(WeakReference::new).toList();

    var restart = new ArrayList<Op>();
    entries(0).forEach(path -> restart.add(Op.delete(path, -1)));
    entries(1).forEach(path -> restart.add(create(path)));
    client.getZookeeperClient().getZooKeeper().multi(restart);

    eventually(
        () ->
            assertThat(lists.values().stream().flatMap(List::stream))
                .hasSize(SERVICES * HOSTS)
                .allMatch(url -> "1".equals(url.getParameter("timestamp"))));
    assertThat(told).hasValue(2 * SERVICES);
    eventually(
        () -> {
          System.gc();
          assertThat(old).hasSize(SERVICES * HOSTS).allMatch(url -> url.get() == null);
        });
  }

  private List<String> entries(int start) {
    var paths = new ArrayList<String>();
    for (int service = 0; service < SERVICES; service++) {
      for (int port = 1; port <= HOSTS; port++) {
        String url = "dubbo://127.0.0.1:%d/demo.S%d?timestamp=%d".formatted(port, service, start);
        paths.add(root + "/demo.S" + service + "/providers/" + name(URL.valueOf(url)));
      }
    }
    return paths;
  }

  private static Op create(String path) {
    return Op.create(path, new byte[0], OPEN_ACL_UNSAFE, PERSISTENT);
  }

  /** The provider's JVM resolves names from a file alone, so no name server is asked. */
  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "needs a second loopback address")
  void aNameThatFailsForAWhileAndThenMovesIsFollowed() throws Exception {
    ServerCnxnFactory first = serve("127.0.0.1", 0);
    int port = first.getLocalPort();
    Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 zk.test\n");
    Path output = folder.resolve("output");
    Process provider =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-Duser.home=" + folder,
                "-Djdk.net.hosts.file=" + hosts,
                "-Dsun.net.inetaddr.ttl=0",
                "-Dsun.net.inetaddr.negative.ttl=0",
                "-cp",
                System.getProperty("java.class.path"),
                Provider.class.getName(),
                url("zk.test:" + port, "").toFullString())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    closing(() -> provider.destroyForcibly().waitFor());
    awaitListed(first);

    Files.writeString(hosts, "");
    first.shutdown();
    eventually(() -> assertThat(output).content().contains("cannot be reached"));
    ServerCnxnFactory moved = serve("127.0.0.2", port);
    Files.writeString(hosts, "127.0.0.2 zk.test\n");
    plainClient("127.0.0.2:" + port).delete().forPath(node(provider(1)));

    awaitListed(moved);
  }

  /** Stays registered until its input ends. */
  static final class Provider extends RegistryFixture {
    public static void main(String[] registry) throws IOException {
      new ZooKeeperRegistryFactory()
          .connect(URL.valueOf(registry[0]), new Provider().context)
          .register(provider(1));
      System.exit(System.in.read());
    }
  }

  private void awaitListed(ServerCnxnFactory server) {
    eventually(
        () ->
            assertThat(server.getZooKeeperServer().getZKDatabase().getNode(node(provider(1))))
                .isNotNull());
  }

  private ServerCnxnFactory serve(String host, int port) throws Exception {
    ServerCnxnFactory server = EmbeddedServer.withData(folder.resolve("data"), host, port);
    closing(server::shutdown);
    return server;
  }
}
