package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.EchoService;
import io.covey.rpc.RpcException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoveyTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  @Test
  void fiveLinesExportAndReference() throws Exception {
    String registry = "zookeeper://" + fleet.zooKeeper() + "?timeout=60000";

    try (Covey covey = Covey.builder("shop").registry(registry).host("127.0.0.1").port(0).build()) {
      covey.service(Greeter.class, Greeter.of(name -> "Hello, " + name)).export();
      Greeter greeter = covey.reference(Greeter.class).timeout(Fleet.PATIENCE).get();
      assertThat(greeter.greet("Ann")).isEqualTo("Hello, Ann");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dubbo://LIVE",
        "LIVE",
        "dubbo://LIVE/io.covey.Greeter",
        "dubbo://DEAD; dubbo://LIVE"
      })
  void aDirectUrlNeedsNoRegistry(String spelling) throws Exception {
    String live = fleet.unlistedProvider(name -> "Hello, " + name).getAddress();
    String url = spelling.replace("LIVE", live).replace("DEAD", fleet.deadAddress());

    Greeter greeter = Fleet.reference(fleet.own(Fleet.builder("web").build())).url(url).get();

    assertThat(Style.values()).allMatch(style -> style.greet(greeter, "Ann").equals("Hello, Ann"));
  }

  @Test
  void aDirectUrlBypassesTheRegistry() throws Exception {
    fleet.provider(name -> "listed");
    String unlisted = fleet.unlistedProvider(name -> "unlisted").getAddress();

    Greeter greeter = fleet.reference().url(unlisted).get();

    assertThat(Stream.generate(() -> greeter.greet("Ann")).limit(20)).containsOnly("unlisted");
  }

  @Test
  void twoInstancesInAJvmShareNothing() throws Exception {
    Covey east = fleet.start("east");
    Covey west = fleet.start("west", RegistryConfig.of(fleet.newZooKeeper().getConnectString()));
    east.service(Greeter.class, Greeter.of(name -> "east")).export();
    west.service(Greeter.class, Greeter.of(name -> "west")).export();
    Greeter inEast = Fleet.reference(east).get();
    Greeter inWest = Fleet.reference(west).get();
    assertThat(inEast.greet("Ann")).isEqualTo("east");

    east.close();

    assertThat(inWest.greet("Ann")).isEqualTo("west");
    assertThatThrownBy(() -> inEast.greet("Ann")).isInstanceOf(RpcException.class);
    assertThatThrownBy(() -> Fleet.reference(east).get()).hasMessageContaining("is closed");
  }

  @Test
  void aProxyEchoesAndAnswersObjectsMethodsItself() throws Exception {
    fleet.provider(name -> name);
    Greeter greeter = fleet.reference().get();

    assertThat(((EchoService) greeter).$echo("ping")).isEqualTo("ping");
    assertThat(greeter).hasToString("Reference to io.covey.Greeter");
    assertThat(List.of(greeter)).contains(greeter).doesNotContain(fleet.reference().get());
  }
}
