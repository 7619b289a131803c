package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What each strategy is for, over real connections. */
@ParameterizedClass
@EnumSource(Style.class)
class StrategiesTest {
  private static final Duration BRIEF = Duration.ofMillis(300);

  @RegisterExtension final Fleet fleet = new Fleet();
  @Parameter Style style;
  private final List<String> called = new CopyOnWriteArrayList<>();

  @Test
  void failsafeSwallowsATimeout() throws Exception {
    stalledProvider();

    assertThat(greet(fleet.reference().cluster("failsafe").timeout(BRIEF).get())).isNull();
  }

  @Test
  void failbackDeliversToAProviderThatComesLater() throws Exception {
    Greeter greeter =
        fleet
            .reference()
            .cluster("failback")
            .retries(1000)
            .parameter("check", "false")
            .parameter("failback.period", "100")
            .get();

    assertThat(greet(greeter)).isNull();

    provider("late");
    Fleet.await().until(() -> called.equals(List.of("late")));
  }

  @Test
  void forkingDoesNotWaitForAStalledProvider() throws Exception {
    provider("quick");
    Gate gate = stalledProvider();
    Greeter greeter = fleet.reference().cluster("forking").get();

    assertThat(greet(greeter)).isEqualTo("quick");
    gate.open();
  }

  @Test
  void broadcastReachesEveryProvider() throws Exception {
    provider("a");
    provider("b");

    greet(fleet.reference().cluster("broadcast").get());

    assertThat(called).containsExactlyInAnyOrder("a", "b");
  }

  @Test
  void availableStaysWithOneProvider() throws Exception {
    provider("a");
    provider("b");
    Greeter greeter = fleet.reference().cluster("available").get();

    String first = greet(greeter);

    for (int i = 0; i < 10; i++) {
      assertThat(greet(greeter)).isEqualTo(first);
    }
  }

  @Test
  void groupsMergeInOrder() throws Exception {
    Covey provider = fleet.start("provider");
    for (String group : List.of("b", "a")) {
      provider.service(Greeter.class, Greeter.of(name -> group)).group(group).export();
    }

    assertThat(greet(fleet.reference().group("a,b").merger(".concat").get())).isEqualTo("ab");
  }

  @Test
  void aRetryAcrossWildcardsTakesTheIdentityOfItsOwnTarget() throws Exception {
    var gate = new Gate();
    fleet
        .start("old")
        .service(Greeter.class, Greeter.of(gate::pass))
        .group("a")
        .version("1")
        .export();
    fleet
        .start("new")
        .service(Greeter.class, Greeter.of(name -> "2"))
        .group("a")
        .version("2")
        .export();
    fleet.own(gate);
    Greeter greeter =
        fleet
            .reference()
            .group("*")
            .version("*")
            .loadBalance("roundrobin")
            .timeout(BRIEF)
            .retries(100)
            .get();

    assertThat(List.of(greet(greeter), greet(greeter))).containsOnly("2");
    gate.awaitCall();
  }

  @Test
  void aCallCanChooseTheZoneOfItsRegistry() throws Exception {
    Covey.Builder consumer = Fleet.builder("consumer");
    for (String zone : List.of("east", "west")) {
      var registry = RegistryConfig.of("zookeeper://" + fleet.newZooKeeper().getConnectString());
      fleet.start(zone, registry).service(Greeter.class, Greeter.of(name -> zone)).export();
      consumer.registry(
          registry.parameter("id", zone).parameter("zone", zone).parameter("timeout", "60000"));
    }
    Greeter greeter = Fleet.reference(fleet.own(consumer.build())).get();

    for (String zone : List.of("east", "west", "west", "east", "east", "west")) {
      RpcContext.getClientAttachment().setAttachment("registry_zone", zone);
      assertThat(greet(greeter)).isEqualTo(zone);
    }
  }

  @Test
  void oneCallCanSetItsRetriesAndTimeout() throws Exception {
    stalledProvider();
    Greeter greeter = fleet.reference().get();

    RpcContext.getClientAttachment().setAttachment("retries", "1").setAttachment("timeout", 300);

    assertThatThrownBy(() -> greet(greeter))
        .isInstanceOfSatisfying(RpcException.class, e -> assertThat(e.getAttempts()).hasSize(2));
  }

  @Test
  void aForcedMockLeavesNoAttachmentForTheNextCall() throws Exception {
    fleet.provider(name -> "tenant " + RpcContext.getServerAttachment().getAttachment("tenant"));
    Greeter mocked = fleet.reference().mock("force:return mocked").get();
    Greeter real = fleet.reference().get();

    RpcContext.getClientAttachment().setAttachment("tenant", "blue");

    assertThat(greet(mocked)).isEqualTo("mocked");
    assertThat(greet(real)).isEqualTo("tenant null");
  }

  @Test
  void dubbo2sContextsCarryAttachmentsBothWays() throws Exception {
    fleet.provider(
        name -> {
          RpcContext.getServerContext().setAttachment("shard", "7");
          return RpcContext.getContext().getAttachment("tenant");
        });
    Greeter greeter = fleet.reference().get();

    RpcContext.getContext().setAttachment("tenant", "blue");

    assertThat(greet(greeter)).isEqualTo("blue");
    if (style == Style.BLOCKING) {
      assertThat(RpcContext.getServerContext().getAttachment("shard")).isEqualTo("7");
    }
  }

  private String greet(Greeter greeter) {
    return style.greet(greeter, "world");
  }

  private void provider(String name) throws Exception {
    fleet.provider(
        unused -> {
          called.add(name);
          return name;
        });
  }

  private Gate stalledProvider() throws Exception {
    var gate = new Gate();
    fleet.provider(gate::pass);
    return fleet.own(gate);
  }
}
