package io.covey.nacos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.registry.internal.store.RegistrySettings;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NacosAddressTest {
  private static NacosAddress address(String query) {
    return NacosAddress.of(
        URL.valueOf(
            "nacos://127.0.0.1?" + query.replace("DECLARED", RegistrySettings.DECLARED_GROUP)));
  }

  /** DECLARED is a group that is given as an attribute, beside the address. */
  @ParameterizedTest
  @CsvSource({
    "'', public, public, dubbo",
    "group=gg, public, public, dubbo",
    "namespace=dev&group=gg, dev, dev, dubbo",
    "group=gg&DECLARED=gg, public, gg, gg",
    "namespace=dev&group=gg&DECLARED=gg, dev, dev, gg",
    "namespace=dubbo, dubbo, public, dubbo"
  })
  void instancesRulesAndFilesAreWhereDubboLooks(
      String query, String instances, String rules, String filesGroup) {
    assertThat(address(query))
        .returns(instances, NacosAddress::namespace)
        .returns(rules, NacosAddress::configNamespace)
        .returns(filesGroup, NacosAddress::filesGroup);
  }

  @Test
  void clientGetsTheServersTheLoginAndAnySettingOfItsOwn() {
    NacosAddress address =
        address("backup=127.0.0.2:1&username=ann&password=sesame&redoDelayTime=5");

    assertThat(address.clientSettings("public"))
        .containsAllEntriesOf(
            Map.of(
                "serverAddr",
                "127.0.0.1:8848,127.0.0.2:1",
                "namespace",
                "",
                "username",
                "ann",
                "password",
                "sesame",
                "redoDelayTime",
                "5"));
    assertThat(address + address.identity()).doesNotContain("sesame");
  }

  @ParameterizedTest
  @CsvSource({
    "group, a@@b",
    "nacos.group, a b",
    "namespace, my space",
    "nacos.check, maybe",
    "register-consumer-url, 1",
    "ssl-enabled, true"
  })
  void badSettingIsNamedWithItsValue(String key, String value) {
    assertThatThrownBy(() -> address(key + '=' + value))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(key, value, "expected");
  }
}
