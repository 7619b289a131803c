package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.zookeeper.CreateMode.PERSISTENT;
import static org.apache.zookeeper.ZooDefs.Ids.OPEN_ACL_UNSAFE;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.registry.Registry;
import io.covey.registry.Registry.Category;
import io.covey.registry.Registry.Handle;
import io.covey.registry.internal.store.Metadata;
import io.covey.rpc.URL;
import io.covey.zookeeper.internal.tree.InstanceNode;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZKDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a registry costs its servers, in watches, requests and bytes. */
@Tag("slow")
final class LoadOnTheEnsembleTest extends RegistryFixture {
  @TempDir Path folder;
  private ServerCnxnFactory server;
  private String address;

  @BeforeEach
  void startServer() throws Exception {
    serve(0);
    address = "127.0.0.1:" + server.getLocalPort();
  }

  private void serve(int port) throws Exception {
    server = EmbeddedServer.withData(folder, "127.0.0.1", port);
    closing(server::shutdown);
  }

  private ZKDatabase data() {
    return server.getZooKeeperServer().getZKDatabase();
  }

  private static URL shop(int port, String parameters) {
    return provider(port, "application=shop&interface=demo.Greeter&" + parameters);
  }

  /** Lists one real instance, and copies of it on further ports. */
  private void listInstances(int count) throws Exception {
    established(connect(address, "register.mode=instance").register(shop(1, "")));
    String revision = Metadata.of("shop", List.of(shop(1, ""))).revision();
    try (CuratorFramework client = plainClient(address)) {
      var creates = new ArrayList<Op>();
      for (int port = 2; port <= count; port++) {
        byte[] json = InstanceNode.json("shop", shop(port, ""), revision).getBytes(UTF_8);
        creates.add(Op.create(root + "/shop/127.0.0.1:" + port, json, OPEN_ACL_UNSAFE, PERSISTENT));
        if (creates.size() == 500 || port == count) {
          client.getZookeeperClient().getZooKeeper().multi(creates);
          creates.clear();
        }
      }
    }
  }

  @Test
  void cancelledWatchesLeaveNothingOnTheServerOrInTheClient() throws Exception {
    listInstances(20);
    established(connect(address, "").register(provider(100)));
    Registry registry = connect(address, "");
    var heard = new Heard<List<URL>>();
    List<Handle> watches =
        List.of(
            established(registry.watch(CONSUMER, Category.PROVIDERS, heard)),
            established(registry.watch(CONSUMER, Category.ROUTERS, urls -> {})),
            established(registry.watchRule("none.tag-router", rule -> {})),
            established(registry.register(consumer("application=web"))));
    var seen = heard.last().stream().map(WeakReference::new).toList();
    heard.states.clear();
    long session =
        data().getNode(root + "/demo.Greeter/consumers").getChildren().stream()
            .mapToLong(
                name ->
                    data()
                        .getNode(root + "/demo.Greeter/consumers/" + name)
                        .stat
                        .getEphemeralOwner())
            .sum();
    assertThat(data().getDataTree().getWatches().hasPaths(session)).isTrue();

    watches.forEach(watch -> done(watch.cancel()));
    watches = null;
    eventually(
        () -> {
          assertThat(data().getDataTree().getWatches().getPaths(session)).isNullOrEmpty();
          System.gc();
          assertThat(seen).hasSize(21).allMatch(url -> url.get() == null);
        });
  }

  @Test
  void aWatchOutlivesAnotherOnTheSameNode() throws Exception {
    Registry registry = connect(address, "");
    Handle own = established(registry.register(shop(1, "register.mode=instance")));
    var heard = watch(registry);
    done(own.cancel());
    established(connect(address, "register.mode=instance").register(shop(2, "application=other")));
    eventually(() -> assertThat(heard.last()).map(URL::getPort).containsExactly(2));
  }

  @Test
  void aRestartWithItsDataRewritesNoNode() throws Exception {
    Registry registry = connect(address, "");
    established(registry.register(provider(1)));
    long created = data().getNode(node(provider(1))).stat.getCzxid();
    int port = server.getLocalPort();

    server.shutdown();
    Thread.sleep(11_000);
    serve(port);

    established(registry.register(provider(2)));
    assertThat(data().getNode(node(provider(1))).stat.getCzxid()).isEqualTo(created);
    assertThat(data().getSessions()).hasSize(1);
  }

  @Test
  void threeHundredServicesCostAFewRevisions() throws Exception {
    Link link = closing(new Link(server.getLocalAddress()));
    Registry registry = connect(link.address(), "");
    for (int i = 0; i < 300; i++) {
      established(registry.register(shop(1, "version=" + i)));
    }
    var heard =
        watch(
            connect(address, ""),
            consumer("version=*&service.discovery.migration=FORCE_APPLICATION"),
            Category.PROVIDERS);
    eventually(() -> assertThat(heard.last()).hasSize(300));
    assertThat(link.bytesToServer()).isLessThan(1_500_000);
  }

  @Test
  void anIdleConsumerOfManyInstancesMakesAHandfulOfRequestsEachAudit() throws Exception {
    listInstances(3000);
    Link link = closing(new Link(server.getLocalAddress()));
    Duration audit = Duration.ofMillis(200);
    Registry registry = connect(url(link.address(), ""), audit);
    for (int i = 0; i < 5; i++) {
      established(registry.watchRule(i + ".tag-router", rule -> {}));
    }
    var heard = watch(registry);
    eventually(() -> assertThat(heard.last()).hasSize(3000));

    long start = System.nanoTime();
    long before = server.getZooKeeperServer().serverStats().getPacketsReceived();
    Thread.sleep(6 * audit.toMillis());
    long requests = server.getZooKeeperServer().serverStats().getPacketsReceived() - before;
    long audits = (System.nanoTime() - start) / audit.toNanos() + 2;
    assertThat(requests).isBetween(1L, 12 * audits);
  }

  @Test
  void theAuditFindsAChangedInstanceWhoseEventWasLost() throws Exception {
    listInstances(3);
    var heard = watch(connect(url(address, ""), Duration.ofMillis(50)));
    server.getConnections().forEach(data()::removeCnxn);
    plainClient(address).setData().forPath(root + "/shop/127.0.0.1:3", "{}".getBytes(UTF_8));
    eventually(() -> assertThat(heard.last()).map(URL::getPort).containsExactly(1, 2));
  }
}
