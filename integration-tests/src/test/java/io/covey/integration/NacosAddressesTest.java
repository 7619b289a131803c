package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.covey.Covey;
import io.covey.RegistryConfig;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The spellings of an address, and where each puts things. */
@NeedsNacos
class NacosAddressesTest extends RegistryFixture<NacosNamespace> {
  @Override
  NacosNamespace newServer() throws IOException {
    return new NacosNamespace();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "127.0.0.1:7001?backup=127.0.0.1:8848&",
        "127.0.0.1:7001,127.0.0.1:8848?",
        "127.0.0.1?"
      })
  void oneServerThatAnswersIsEnough(String servers) {
    serve(
        application(
            Covey.builder("shop").registry("nacos://" + servers + "namespace=" + server.id)),
        "shop");

    awaitReaches(shop(application("web", "")), "shop");
  }

  @Test
  void groupsAndNamespacesKeepFleetsApart() throws IOException {
    int east = serve(application("shop", "&group=east"), "east");
    int west = serve(application("shop", "&group=west&nacos.group=apps"), "west");
    serve(
        application(Covey.builder("shop").registry(new NacosNamespace().address() + "&group=east")),
        "elsewhere");

    awaitReaches(shop(application("web", "&group=east")), "east");
    // Nacos updates what it lists a moment after it has accepted a registration.
    eventually(
        () -> {
          assertThat(server.ports("east", "shop")).containsExactly(east);
          assertThat(server.ports("apps", "shop")).containsExactly(west);
          assertThat(server.ports("west", "providers:" + SHOP + "::")).containsExactly(west);
        });
  }

  @Test
  void legacyNamesAreWrittenAndReadOnRequest() throws Exception {
    established(connect("&nacos.register-compatible=true").register(provider(1, "group=blue")));
    eventually(
        () ->
            assertThat(server.ports("DEFAULT_GROUP", "providers:demo.Outer___Greeter:blue"))
                .containsExactly(1));
    server.server.send(
        "POST",
        "admin/ns/instance",
        "namespaceId=%s&serviceName=providers:demo.Outer___Greeter:red&ip=127.0.0.1&port=2&metadata=%s",
        server.id,
        "{\"protocol\":\"dubbo\",\"path\":\"demo.Outer$Greeter\",\"group\":\"red\"}");

    watchPorts(connect("&nacos.subscribe.legacy-name=true"), "group=blue,red")
        .awaitLast(List.of(1, 2));
    watchPorts(connect(""), "group=blue,red").awaitLast(List.of(1));
  }

  @Test
  void manyServicesShareOneClientOfEachKind() throws IOException {
    var config = RegistryConfig.of(server.address());
    Covey covey =
        application(
            Covey.builder("many").registry(config).configCenter(config).metadataReport(config));
    for (int i = 0; i < 30; i++) {
      covey.genericService("example.Service" + i, (method, types, arguments) -> "ok").export();
      covey.genericReference("example.Service" + i).parameter("check", "false").get();
    }

    eventually(
        () -> {
          JsonNode connections =
              server.server.send("GET", "admin/core/loader/current", "").get("data");
          assertThat(connections)
              .extracting(each -> each.findValue("module").asText())
              .containsExactlyInAnyOrder("naming", "config");
        });
  }

  @Test
  void fleetMovesFromZooKeeperByUsingBoth() throws Exception {
    String zooKeeper = closing(new EmbeddedZooKeeper()).address();
    serve(
        application(Covey.builder("shop").registry(zooKeeper).registry(server.address())), "both");
    serve(application(Covey.builder("shop").registry(zooKeeper)), "old");
    serve(application("shop", ""), "new");

    awaitReaches(shop(application(Covey.builder("web").registry(zooKeeper))), "both", "old");
    awaitReaches(shop(application("web", "")), "both", "new");
    awaitReaches(
        shop(application(Covey.builder("web").registry(zooKeeper).registry(server.address()))),
        "both",
        "old",
        "new");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void centreAndReportMayBeOfTheOtherKindAsInDubbo(boolean inNacos) throws Exception {
    RegistryServer zooKeeper = closing(new EmbeddedZooKeeper());
    String registry = (inNacos ? zooKeeper : server).address();
    String other = (inNacos ? server : zooKeeper).address();
    String[] flags = {
      "-Ddubbo.application.register-mode=instance",
      "-Ddubbo.application.metadata-type=remote",
      "-Ddubbo.config-center.address=" + other,
      "-Ddubbo.metadata-report.address=" + other
    };
    Peer dubbo = closing(new DubboJvm(DubboVersion.V3_3, "dubbo", registry, flags)).peer();
    Function<String, Covey> covey =
        name ->
            application(
                Covey.builder(name)
                    .registry(registry + "&register.mode=instance")
                    .configCenter(RegistryConfig.of(other))
                    .metadataReport(RegistryConfig.of(other)));
    dubbo.export("dubbo", Map.of());
    int port = serve(covey.apply("shop"), "covey");
    List<Shop> shops =
        List.of(shop(covey.apply("web")), new Caller(dubbo, Map.of("check", "false")).shop());
    shops.forEach(shop -> awaitReaches(shop, "dubbo", "covey"));

    new Cli(other)
        .feed(
            "{configVersion: v3.0, scope: service, enabled: true, conditions: [=> port = "
                + port
                + "]}",
            "rule set --force " + SHOP + "::.condition-router -")
        .exits(0);

    shops.forEach(shop -> awaitReaches(shop, "covey"));
  }
}
