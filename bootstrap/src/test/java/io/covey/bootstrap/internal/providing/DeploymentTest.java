package io.covey.bootstrap.internal.providing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.bootstrap.internal.addresses.Deployment;
import io.covey.bootstrap.internal.addresses.LocalHost;
import io.covey.rpc.URL;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeploymentTest {
  private final Map<String, String> properties = new HashMap<>();
  private final Map<String, String> variables = new HashMap<>();
  private final Deployment deployment = new Deployment(properties::get, variables::get);

  @TempDir Path home;

  private Port port(String host) {
    return new Port(Map.of("host", host, "port", "20880"), null, "192.0.2.1", deployment);
  }

  private static String advertised(Port port) {
    return port.locate(URL.valueOf("dubbo://x/a.B"), 20880).getAddress();
  }

  @Test
  void aContainerBindsOneAddressAndAdvertisesAnother() {
    variables.putAll(
        Map.of(
            "DUBBO_IP_TO_BIND", "127.0.0.1",
            "DUBBO_PORT_TO_BIND", " 30880 ",
            "DUBBO_IP_TO_REGISTRY", "203.0.113.5",
            "DUBBO_DUBBO_PORT_TO_REGISTRY", "31000"));

    Port port = port("127.0.0.2");

    assertThat(port.bindUrl().getAddress()).isEqualTo("127.0.0.1:30880");
    assertThat(advertised(port)).isEqualTo("203.0.113.5:31000");
  }

  @Test
  void aHostThatIsNotThisMachinesIsOnlyAdvertised() {
    assertThat(port("203.0.113.5").bindUrl().getHost()).isEqualTo("0.0.0.0");
    assertThat(advertised(port("203.0.113.5"))).isEqualTo("203.0.113.5:20880");
    assertThat(port("127.0.0.2").bindUrl().getHost()).isEqualTo("127.0.0.2");
    assertThat(advertised(port(""))).isEqualTo("192.0.2.1:20880");
  }

  @Test
  void anIpv6HostGetsItsBracketsAndAWildcardIsNotAdvertised() {
    assertThat(advertised(port("2001:db8::9"))).isEqualTo("[2001:db8::9]:20880");
    assertThat(advertised(port("[2001:db8::9]"))).isEqualTo("[2001:db8::9]:20880");
    assertThat(advertised(port("::"))).isEqualTo("192.0.2.1:20880");
    assertThatThrownBy(() -> port("192.0.2.7:80")).hasMessageContaining("host is \"192.0.2.7:80\"");
  }

  @Test
  void aSystemPropertyBeatsAVariable() {
    variables.put("DUBBO_IP_TO_REGISTRY", "203.0.113.5");
    properties.put("DUBBO_IP_TO_REGISTRY", "2001:db8::5");

    assertThat(deployment.advertisedHost()).contains("[2001:db8::5]");
  }

  @ParameterizedTest
  @CsvSource({
    "DUBBO_PORT_TO_BIND, http",
    "DUBBO_PORT_TO_REGISTRY, 0",
    "DUBBO_IP_TO_REGISTRY, 0.0.0.0",
    "DUBBO_IP_TO_BIND, 127.0.0.1:80"
  })
  void aBadAddressIsNamed(String key, String value) {
    variables.put(key, value);

    assertThatThrownBy(() -> port("")).hasMessageStartingWith(key + " is \"" + value);
  }

  @Test
  void labelsComeFromAListAndFromNamedVariables() {
    variables.putAll(
        Map.of("DUBBO_LABELS", "region = east; env=prod;", "DUBBO_ENV_KEYS", "POD", "POD", "a1"));

    assertThat(deployment.labels()).isEqualTo(Map.of("region", "east", "env", "prod", "POD", "a1"));
    variables.put("DUBBO_LABELS", "east");
    assertThatThrownBy(deployment::labels).hasMessageContaining("DUBBO_LABELS is \"east\"");
  }

  @Test
  void theInterfaceCanBeChosenOrIgnored() {
    variables.put("DUBBO_NETWORK_INTERFACE_IGNORED", "x, .*");
    assertThat(LocalHost.detect(deployment)).isEqualTo("127.0.0.1");

    properties.put("dubbo.network.interface.preferred", "absent0");
    assertThatThrownBy(() -> LocalHost.detect(deployment)).hasMessageContaining("\"absent0\"");
  }

  @Test
  void aDeveloperCanPointAReferenceElsewhere() throws IOException {
    properties.put("user.home", home.toString());
    assertThat(deployment.directUrl("a.B")).isEmpty();

    Files.writeString(
        home.resolve("dubbo-resolve.properties"), "\uFEFFa.B = dubbo://127.0.0.1:1 \r\n");
    assertThat(deployment.directUrl("a.B")).contains("dubbo://127.0.0.1:1");
    properties.put("a.B", "dubbo://127.0.0.1:2");
    assertThat(deployment.directUrl("a.B")).contains("dubbo://127.0.0.1:2");
    properties.put("dubbo.resolve.file", home.resolve("absent").toString());
    assertThatThrownBy(() -> deployment.directUrl("a.C"))
        .hasMessageContaining("dubbo.resolve.file");
  }
}
