package io.covey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.RpcContext;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tags, and rules that come and go in a real ZooKeeper. */
class LiveRoutingTest {
  private static final String SERVICE = Greeter.class.getName();
  private static final int MAX_BACKGROUND_CALLS = 1_000_000;

  @RegisterExtension final Fleet fleet = new Fleet();
  private final Set<String> connections = ConcurrentHashMap.newKeySet();

  /** Each leaves only the provider in the north. */
  static Stream<Arguments> rules() {
    return Stream.of(
        Arguments.of(SERVICE + "::.condition-router", "conditions: ['=> region = north']"),
        Arguments.of(
            "south.tag-router",
            """
            configVersion: v3.0
            tags: [{name: grey, match: [{key: region, value: {exact: south}}]}]
            """),
        Arguments.of(
            SERVICE + "::.configurators",
            """
            key: %s
            configs: [{side: consumer, providerAddresses: ['SOUTH'], parameters: {weight: 0}}]
            """
                .formatted(SERVICE)),
        Arguments.of(
            "south.configurators",
            """
            scope: application
            key: south
            configs: [{side: provider, parameters: {weight: 0}}]
            """));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("rules")
  void aRuleComesAndGoesWithNoFailedCallAndNoReconnect(String node, String rule) throws Exception {
    regional("north");
    String south = regional("south");
    Greeter greeter = fleet.reference().cluster("failfast").get();
    CuratorFramework zooKeeper =
        fleet.own(CuratorFrameworkFactory.newClient(fleet.zooKeeper(), new RetryOneTime(100)));
    zooKeeper.start();
    String path = "/dubbo/config/dubbo/" + node;
    var done = new AtomicBoolean();
    var traffic =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < MAX_BACKGROUND_CALLS && !done.get(); i++) {
                greeter.greet("load");
              }
            },
            task -> new Thread(task).start());

    try {
      awaitAnswers(greeter, "north", "south");
      zooKeeper
          .create()
          .creatingParentsIfNeeded()
          .forPath(path, rule.replace("SOUTH", south).getBytes(UTF_8));
      awaitAnswers(greeter, "north");
      zooKeeper.delete().forPath(path);
      awaitAnswers(greeter, "north", "south");
    } finally {
      done.set(true);
    }

    assertThat(traffic).succeedsWithin(Fleet.PATIENCE);
    assertThat(connections).hasSize(2);
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void aTagLastsForItsScopeAcrossCallsAndHops(Style style) throws Exception {
    Greeter front = twoHops();

    try (var unused = RpcContext.withTag("grey")) {
      assertThat(style.greet(front, "first")).isEqualTo("grey");
      assertThat(style.greet(front, "second")).isEqualTo("grey");
    }

    assertThat(style.greet(front, "after")).isEqualTo("plain");
  }

  @Test
  void aTagReachesTheContinuationOfAFuture() throws Exception {
    var gate = new Gate();
    fleet.start("slow").service(Greeter.class, Greeter.of(gate::pass)).group("slow").export();
    Greeter slow = fleet.reference().group("slow").get();
    Greeter front = twoHops();
    fleet.own(gate);

    CompletableFuture<String> chained;
    try (var unused = RpcContext.withTag("grey")) {
      chained = slow.greetLater("first").thenCompose(front::greetLater);
    }
    gate.open();

    assertThat(chained).succeedsWithin(Fleet.PATIENCE).isEqualTo("grey");
    assertThat(front.greetLater("after").thenCompose(front::greetLater))
        .succeedsWithin(Fleet.PATIENCE)
        .isEqualTo("plain");
  }

  /** An untagged service that passes calls on to a plain and a grey one. */
  private Greeter twoHops() throws Exception {
    fleet.provider(name -> "plain");
    fleet.start("grey").service(Greeter.class, Greeter.of(name -> "grey")).tag("grey").export();
    Covey middle = fleet.start("middle");
    Greeter back = Fleet.reference(middle).get();
    middle.service(Greeter.class, Greeter.of(back::greet)).group("front").export();
    return fleet.reference().group("front").get();
  }

  private String regional(String region) throws Exception {
    Greeter greeter =
        Greeter.of(
            name -> {
              connections.add(region + RpcContext.getServiceContext().getRemoteAddress());
              return region;
            });
    return fleet
        .start(region)
        .service(Greeter.class, greeter)
        .parameter("region", region)
        .parameter("warmup", "0")
        .export()
        .urls()
        .get(0)
        .getAddress();
  }

  private static void awaitAnswers(Greeter greeter, String... regions) {
    Fleet.await()
        .until(
            () -> {
              var answers = new HashSet<String>();
              for (int i = 0; i < 50; i++) {
                answers.add(greeter.greet("who"));
              }
              return answers.equals(Set.of(regions));
            });
  }
}
