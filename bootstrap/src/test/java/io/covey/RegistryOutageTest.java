package io.covey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.RpcContext;
import io.covey.rpc.URL;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URLEncoder;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls, when ZooKeeper is down or says what is not so. */
class RegistryOutageTest {
  private static final String SERVICE = Greeter.class.getName();

  @RegisterExtension final Fleet fleet = new Fleet();

  @ParameterizedTest
  @ValueSource(strings = {"blue", "*"})
  void aConsumerStartsFromItsSavedProvidersAndRulesWhileZooKeeperIsDown(String group)
      throws Exception {
    TestingServer zooKeeper = fleet.newZooKeeper();
    var registry = RegistryConfig.of(zooKeeper.getConnectString()).check(false);
    for (String name : List.of("plain", "grey")) {
      fleet
          .start(name, registry.parameter("register.mode", "instance"))
          .service(Greeter.class, Greeter.of(unused -> name))
          .group("blue")
          .token("true")
          .parameter("region", name)
          .export();
    }
    String rule =
        "configVersion: v3.0\ntags: [{name: grey, match: [{key: region, value: {exact: grey}}]}]";
    client(zooKeeper.getConnectString())
        .create()
        .creatingParentsIfNeeded()
        .forPath("/dubbo/config/dubbo/grey.tag-router", rule.getBytes(UTF_8));
    String consumer = "consumer-" + UUID.randomUUID();
    try (Covey before = fleet.start(consumer, registry)) {
      Greeter tagged = Fleet.reference(before).group(group).tag("grey").get();
      Fleet.await().until(() -> tagged.greet("Ann").equals("grey"));
    }
    zooKeeper.stop();

    try (Covey after = fleet.start(consumer, registry)) {
      Greeter greeter = Fleet.reference(after).group(group).check(true).get();
      assertThat(Stream.generate(() -> greeter.greet("Ann")).limit(50)).containsOnly("plain");
    }
    Covey stranger = fleet.start("other-" + consumer, registry);
    assertThatThrownBy(Fleet.reference(stranger).group(group)::get)
        .hasMessageContainingAll("No provider", zooKeeper.getConnectString());
    zooKeeper.restart();
  }

  @Test
  void aReferenceStartsFromItsSavedProvidersWhenZooKeeperGoesSilent() throws Exception {
    fleet.provider(name -> name);
    Link link = fleet.own(new Link(URL.valueOf("any://" + fleet.zooKeeper()).getPort()));
    Covey consumer = fleet.start("consumer", RegistryConfig.of(Fleet.HOST + ':' + link.port()));
    consumer.closeReference(Fleet.reference(consumer).get());
    Fleet.await().until(() -> fleet.consumers().isEmpty());
    link.freeze();

    assertThat(Fleet.reference(consumer).get().greet("Ann")).isEqualTo("Ann");
    assertThat(consumer.snapshot().registries().get(0).connected()).isFalse();
    link.close();
  }

  @Test
  @Timeout(45) // A quarter of a second for each reference would take 75.
  void aProviderThatDoesNotAnswerIsWaitedForOnlyOnce() throws Exception {
    // Connecting hangs once the backlog of a socket that accepts nothing is full.
    var deaf = fleet.own(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));

    for (int i = 0; i < 4; i++) {
      SocketChannel filler = fleet.own(SocketChannel.open());
      filler.configureBlocking(false);
      filler.connect(deaf.getLocalSocketAddress());
    }
    String silent = Fleet.HOST + ':' + deaf.getLocalPort();
    String both = silent + ';' + fleet.unlistedProvider(name -> name).getAddress();
    Covey consumer = fleet.own(Fleet.builder("consumer").build());
    for (int i = 0; i < 300; i++) {
      assertThat(Fleet.reference(consumer).url(both).get().greet("Ann")).isEqualTo("Ann");
      Fleet.reference(consumer).url(silent).check(false).get();
    }
  }

  @Test
  void aSavedProviderThatDoesNotConnectFailsTheCheck() throws Exception {
    TestingServer zooKeeper = fleet.newZooKeeper();
    var registry = RegistryConfig.of(zooKeeper.getConnectString()).check(false);
    try (Covey provider = fleet.start("provider", registry);
        Covey before = fleet.start("consumer", registry)) {
      provider.service(Greeter.class, Greeter.of(name -> name)).export();
      Fleet.reference(before).get();
    }
    zooKeeper.stop();

    assertThatThrownBy(Fleet.reference(fleet.start("consumer", registry))::get)
        .hasMessageContaining("accepts a connection");
  }

  @Test
  void oneOfTwoRegistriesBeingDownHoldsUpNeitherSide() throws Exception {
    var both = RegistryConfig.of(fleet.deadAddress() + '|' + fleet.zooKeeper()).check(false);
    fleet.start("provider", both).service(Greeter.class, Greeter.of(name -> name)).export();

    assertThat(Fleet.reference(fleet.start("consumer", both)).get().greet("Ann")).isEqualTo("Ann");
  }

  @ParameterizedTest
  @EnumSource
  void aStaleEntryGetsNoCalls(Style style) throws Exception {
    fleet.list("dubbo://" + fleet.deadAddress() + '/' + SERVICE + "?weight=10000");
    fleet.provider(name -> "alive");
    Greeter greeter = fleet.reference().cluster("failfast").get();

    assertThat(Stream.generate(() -> style.greet(greeter, "Ann")).limit(50)).containsOnly("alive");
  }

  @Test
  void anOverrideInTheConfiguratorsFolderComesAndGoesWithNoFailedCallAndNoReconnect()
      throws Exception {
    Set<String> connections = ConcurrentHashMap.newKeySet();
    var addresses = new ArrayList<String>();
    for (String name : List.of("north", "south")) {
      Greeter service =
          Greeter.of(
              unused -> {
                connections.add(name + RpcContext.getServiceContext().getRemoteAddress());
                return name;
              });
      var builder = fleet.start(name).service(Greeter.class, service).warmup(Duration.ZERO);
      addresses.add(builder.export().urls().get(0).getAddress());
    }
    Greeter greeter = fleet.reference().cluster("failfast").get();
    Callable<Set<String>> answers =
        () -> Stream.generate(() -> greeter.greet("Ann")).limit(50).collect(Collectors.toSet());
    String override =
        "override://%s/%s?category=configurators&weight=0".formatted(addresses.get(1), SERVICE);
    String node = "/dubbo/" + SERVICE + "/configurators/" + URLEncoder.encode(override, UTF_8);
    CuratorFramework client = client(fleet.zooKeeper());

    client.create().creatingParentsIfNeeded().forPath(node);
    Fleet.await().until(answers, Set.of("north")::equals);
    client.delete().forPath(node);
    Fleet.await().until(answers, Set.of("north", "south")::equals);

    assertThat(connections).hasSize(2);
  }

  private CuratorFramework client(String address) {
    var client = fleet.own(CuratorFrameworkFactory.newClient(address, new RetryOneTime(100)));
    client.start();
    return client;
  }
}
