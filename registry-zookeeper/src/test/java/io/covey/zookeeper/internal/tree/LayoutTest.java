package io.covey.zookeeper.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.registry.Registry.Category;
import io.covey.rpc.URL;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class LayoutTest {
  private static final URL SERVICE = URL.valueOf("dubbo://host:1/path?interface=a.B");

  @ParameterizedTest
  @CsvSource({"'', /dubbo", "east, /east", "/east/, /east", "east/one, /east/one", "/, ''"})
  void groupIsTheRoot(String group, String root) {
    assertThat(layout(group).folder(SERVICE, Category.PROVIDERS))
        .isEqualTo(root + "/a.B/providers");
  }

  @Test
  void categoryChoosesTheFolder() {
    assertThat(layout("").node(SERVICE.withParameter("category", "routers")))
        .startsWith("/dubbo/a.B/routers/dubbo%3A");
  }

  @Test
  void whatZooKeeperCannotStoreIsRefusedAtOnce() {
    assertThatThrownBy(() -> layout("a//b")).hasMessageStartingWith("registry group is \"a//b\"");
    assertThatThrownBy(() -> Layout.of(URL.valueOf("zookeeper://zk")).rule("../x"))
        .hasMessageStartingWith("rule key is \"../x\"");
    assertThatThrownBy(() -> layout("").node(URL.valueOf("dubbo://host:1")))
        .hasMessageStartingWith("interface is \"\"");
    assertThatThrownBy(() -> layout("").node(SERVICE.withParameter("big", "x".repeat(250_000))))
        .hasMessageContainingAll("a.B", "at most 250000");
  }

  @Test
  void defaultsOfAnOldProviderCountUnlessItSetsItsOwn() {
    URL old =
        SERVICE.withParameters(Map.of("default.version", "1", "default.group", "a", "group", "b"));

    assertThat(Layout.entry(URLEncoder.encode(old.toFullString(), UTF_8)).getServiceKey())
        .isEqualTo("b/a.B:1");
  }

  private static Layout layout(String group) {
    return Layout.of(URL.valueOf("zookeeper://zk?group=" + group));
  }

  @Test
  void anIpv6HostIsReadWithOrWithoutBrackets() {
    for (String host : List.of("2001:db8::1", "[2001:db8::1]")) {
      String name = URLEncoder.encode("dubbo://" + host + ":20880/a.B", UTF_8);
      assertThat(Layout.entry(name).getAddress()).isEqualTo("[2001:db8::1]:20880");
    }
  }
}
