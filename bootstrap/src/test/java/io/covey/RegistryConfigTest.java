package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryConfigTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  /** Reads as {@code protocol://login@first+backup}, with a space between registries. */
  private static String meaningOf(RegistryConfig registry) {
    return registry.toUrls().stream()
        .map(
            url ->
                url.getProtocol()
                    + "://"
                    + (url.getUserInfo() == null ? "" : url.getUserInfo() + '@')
                    + url.getAddress()
                    + (url.getParameter("backup", "").isEmpty()
                        ? ""
                        : '+' + url.getParameter("backup")))
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          zookeeper://a:1                  => zookeeper://a:1
          a:1                              => zookeeper://a:1
          a                                => zookeeper://a
          ' ZooKeeper://a:1/ '             => zookeeper://a:1
          zookeeper://a:1,b:2,c:3          => zookeeper://a:1+b:2,c:3
          a:1 , b:2                        => zookeeper://a:1+b:2
          zookeeper://a:1?backup=b:2,c:3   => zookeeper://a:1+b:2,c:3
          zookeeper://a:1,b:2?backup=c:3   => zookeeper://a:1+b:2,c:3
          zookeeper://a:1,zookeeper://b:2  => zookeeper://a:1+b:2
          zookeeper://a:1|zookeeper://b:2  => zookeeper://a:1 zookeeper://b:2
          a:1,b:2; c:3;                    => zookeeper://a:1+b:2 zookeeper://c:3
          zookeeper://ann:pw@a:1,b:2       => zookeeper://ann:pw@a:1+b:2
          zookeeper://ann:p@w@a:1          => zookeeper://ann:p@w@a:1
          zookeeper://[::1]:1,[::1]:2      => zookeeper://[::1]:1+[::1]:2
          """)
  void everySpellingOfAnAddressIsRead(String address, String meaning) {
    assertThat(meaningOf(RegistryConfig.of(address))).isEqualTo(meaning);
  }

  @Test
  void settingsBesideTheAddressOnlyFillItsGaps() {
    var registry =
        RegistryConfig.of("a,b:2?session=9")
            .parameter("port", "7")
            .parameter("protocol", "other")
            .parameter("session", "1")
            .parameter("group", "east");

    assertThat(meaningOf(registry)).isEqualTo("other://a:7+b:2");
    assertThat(registry.toUrls().get(0).getParameters())
        .containsEntry("session", "9")
        .containsEntry("group", "east");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ";",
        "zookeeper://",
        "a:port",
        "a:1,b:99999",
        "zookeeper://ann:secret@a:x",
        "zookeeper://ann:secret/secret@a:x",
        "zookeeper://ann:secret;secret@a:x",
        "a:x?password=secret"
      })
  void aBadAddressIsRefusedWithoutShowingItsPassword(String address) {
    assertThatThrownBy(RegistryConfig.of(address)::toUrls)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("registry address", "zookeeper://host:port")
        .hasMessageNotContaining("secret");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DEAD,LIVE",
        "zookeeper://DEAD?backup=LIVE",
        "zookeeper://ann:pw@LIVE",
        "LIVE?group=east"
      })
  void providerAndConsumerMeetAt(String spelling) throws Exception {
    var registry =
        RegistryConfig.of(
            spelling.replace("LIVE", fleet.zooKeeper()).replace("DEAD", fleet.deadAddress()));
    fleet.start("shop", registry).service(Greeter.class, Greeter.of(name -> name)).export();

    assertThat(Fleet.reference(fleet.start("web", registry)).get().greet("Ann")).isEqualTo("Ann");
  }

  @Test
  void aServiceIsListedInEachOfSeveralRegistries() throws Exception {
    List<String> registries = List.of(fleet.zooKeeper(), fleet.newZooKeeper().getConnectString());
    Covey provider = fleet.start("shop", RegistryConfig.of(String.join("|", registries)));
    provider.service(Greeter.class, Greeter.of(name -> name)).export();

    for (String registry : registries) {
      Covey consumer = fleet.start("web", RegistryConfig.of(registry));
      assertThat(Fleet.reference(consumer).get().greet("Ann")).isEqualTo("Ann");
    }
  }

  @Test
  void notApplicableServesWithoutARegistry() {
    Covey covey = fleet.start("shop", RegistryConfig.of("N/A"));
    URL url = covey.service(Greeter.class, Greeter.of(name -> name)).export().urls().get(0);

    assertThat(Fleet.reference(covey).url(url.getAddress()).get().greet("Ann")).isEqualTo("Ann");
  }
}
