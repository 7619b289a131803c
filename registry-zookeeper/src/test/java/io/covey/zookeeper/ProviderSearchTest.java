package io.covey.zookeeper;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.registry.Registry;
import io.covey.registry.Registry.Category;
import io.covey.rpc.URL;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.data.ACL;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class ProviderSearchTest extends DiscoveryFixture {
  private static final URL SERVICE = URL.valueOf("dubbo://any/demo.Greeter?interface=demo.Greeter");

  private final List<URL> asked = new CopyOnWriteArrayList<>();

  @BeforeEach
  void mapTheShop() throws Exception {
    write(mapping, "shop");
    answer((service, revision) -> completedFuture(List.of(SERVICE)));
  }

  private void answer(BiFunction<URL, String, CompletableFuture<List<URL>>> answers) {
    metadataService =
        (service, revision) -> {
          asked.add(service);
          return answers.apply(service, revision);
        };
  }

  /** Lists an instance as Dubbo does, with local metadata unless the extra fields say otherwise. */
  private void instance(int port, String revision, String extraFields) throws Exception {
    write(
        instances + "/127.0.0.1:" + port,
        """
        {"address":"127.0.0.1","port":%d,"payload":{"metadata":{
          "dubbo.metadata.revision":"%s","timestamp":"1000"%s}}}"""
            .formatted(port, revision, extraFields));
  }

  private void instance(int port, String revision) throws Exception {
    instance(port, revision, "");
  }

  private Heard<List<URL>> watch(String settings) {
    return watch(connect(""), consumer(settings), Category.PROVIDERS);
  }

  @Test
  void aRevisionIsFetchedOnceForAllInstancesAndReferences() throws Exception {
    instance(1, "r1");
    Registry registry = connect("");
    var heard = watch(registry);

    instance(2, "r1");

    heard.awaitLast(List.of(shop(1, ""), shop(2, "")));
    assertThat(watch(registry).last()).isEqualTo(heard.last());
    assertThat(heard.last().get(0)).isSameAs(heard.states.get(0).get(0));
    assertThat(asked)
        .containsExactly(
            URL.valueOf(
                "dubbo://127.0.0.1:1/org.apache.dubbo.metadata.MetadataService"
                    + "?group=shop&version=1.0.0"));
  }

  @Test
  void applicationsAndInstancesComeAndGo() throws Exception {
    others.delete().forPath(mapping);
    var heard = watch("");
    instance(1, "r1");

    write(mapping, "other, shop");
    heard.awaitLast(List.of(shop(1, "")));
    others.delete().forPath(instances + "/127.0.0.1:1");
    heard.awaitLast(List.of());
    instance(2, "r1");
    heard.awaitLast(List.of(shop(2, "")));
    write(mapping, "other");
    heard.awaitLast(List.of());
  }

  @Test
  void onlyMatchingServicesCount() throws Exception {
    URL blue = SERVICE.withParameter("group", "blue");
    URL other = blue.withParameter("interface", "demo.Other");
    answer((service, revision) -> completedFuture(List.of(SERVICE, blue, other)));
    instance(1, "r1");

    assertThat(watch("group=blue").last()).containsExactly(shop(1, "group=blue"));
  }

  @Test
  void aProviderAtBothLevelsCountsOnceAndIsNeverAsked() throws Exception {
    URL entry = shop(1, "timestamp=999");
    write(node(entry), "");
    instance(1, "r1");
    var heard = watch("");

    others.delete().forPath(node(entry));

    heard.awaitLast(List.of());
    write(node(shop(2, "")), "");
    heard.awaitLast(List.of(shop(2, "")));
    assertThat(heard.states).containsExactly(List.of(entry), List.of(), List.of(shop(2, "")));
    assertThat(asked).isEmpty();
  }

  @Test
  void aProviderThatRestartsAsInstanceOnlyIsFound() throws Exception {
    write(node(shop(1, "")), "");
    instance(1, "r1");
    var heard = watch("");

    others.delete().forPath(node(shop(1, "")));
    instance(1, "r1", ",\"timestamp\":\"2000\"");

    heard.awaitLast(List.of(shop(1, "timestamp=2000")));
  }

  @ParameterizedTest
  @CsvSource({
    "'', 1 2",
    "service.discovery.migration=FORCE_INTERFACE, 1",
    "service.discovery.migration=force_application, 2",
    "provided.by=other, 1"
  })
  void settingsChooseWhereToLook(String settings, String ports) throws Exception {
    write(node(shop(1, "")), "");
    instance(2, "r1");
    var heard = watch(settings);

    heard.awaitLast(Stream.of(ports.split(" ")).map(p -> shop(Integer.parseInt(p), "")).toList());
  }

  @Test
  void providedByNeedsNoMapping() throws Exception {
    others.delete().forPath(mapping);
    instance(1, "r1");

    assertThat(watch("provided.by=other,shop").last()).containsExactly(shop(1, ""));
  }

  @Test
  void anInstanceKeepsItsServicesUntilItsNewRevisionIsKnown() throws Exception {
    instance(1, "r1");
    var heard = watch("");
    var slow = new CompletableFuture<List<URL>>();
    answer((service, revision) -> slow);

    instance(1, "r2");
    eventually(() -> assertThat(asked).hasSize(2));
    slow.complete(List.of(SERVICE.withParameter("weight", "7")));

    heard.awaitLast(List.of(shop(1, "weight=7")));
    assertThat(heard.states).hasSize(2);
  }

  @Test
  void aSilentInstanceHoldsUpNeitherItsRevisionNorOthers() throws Exception {
    var silentOne = new AtomicBoolean(true);
    answer(
        (service, revision) ->
            revision.equals("silent") || silentOne.getAndSet(false)
                ? new CompletableFuture<>()
                : completedFuture(List.of(SERVICE)));
    instance(1, "r1");
    instance(2, "r1");
    instance(3, "silent");

    assertThat(watch("").last()).containsExactly(shop(1, ""), shop(2, ""));
  }

  @Test
  void aFailedCallIsReportedOnceAndRetried() throws Exception {
    answer(
        (service, revision) ->
            asked.size() < 3
                ? failedFuture(new IOException("no route"))
                : completedFuture(List.of(SERVICE)));
    instance(1, "r1");

    watch("").awaitLast(List.of(shop(1, "")));

    assertThat(warnings.containing("shop at revision r1: asking 127.0.0.1:1 failed: no route"))
        .hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{\"token\":secret", "[]"})
  void storedMetadataIsUsedOnceItIsGood(String bad) throws Exception {
    instance(1, "r1", ",\"dubbo.metadata.storage-type\":\"remote\"");
    write(revisions + "/r1", bad);
    var heard = watch("");
    assertThat(warnings.containing(revisions + "/r1"))
        .singleElement()
        .asString()
        .doesNotContain("secret");

    write(
        revisions + "/r1",
        """
        {"services":{"x":{"name":"demo.Greeter","protocol":"dubbo","port":9,"group":null}}}""");

    heard.awaitLast(List.of(shop(9, "")));
    assertThat(asked).isEmpty();
  }

  @Test
  void thePortsAreThoseOfTheDubboProtocol() throws Exception {
    String endpoints = ",\"dubbo.endpoints\":\"[{'port':1,'protocol':'tri'}%s]\"";
    String both = endpoints.formatted(",{'port':5,'protocol':'dubbo'}");
    String advertised = ",\"dubbo.metadata-service.url-params\":\"{'protocol':'%s','port':'6'}\"";
    instance(1, "r1", (both + advertised.formatted("tri")).replace("'", "\\\""));
    instance(2, "r2", advertised.formatted("dubbo").replace("'", "\\\""));
    instance(3, "r3", endpoints.formatted("").replace("'", "\\\""));

    watch("").awaitLast(List.of(shop(5, ""), shop(2, "")));

    assertThat(asked).extracting(URL::getPort).containsExactlyInAnyOrder(5, 6);
  }

  @Test
  void badNodesAreSkippedWithOneWarning() throws Exception {
    write(mapping, "shop,a/b");
    write(instances + "/broken", "{");
    instance(1, "0");
    var heard = watch("");

    instance(2, "r1");

    heard.awaitLast(List.of(shop(2, "")));
    assertThat(warnings.containing("/shop/broken: it is not JSON")).hasSize(1);
    assertThat(warnings.containing("a/b")).hasSize(1);
  }

  @Test
  void aMappingThatMayNotBeReadLeavesTheInterfaceLevel() throws Exception {
    write(node(shop(1, "")), "");
    var writeOnly = new ACL(ZooDefs.Perms.WRITE, ZooDefs.Ids.ANYONE_ID_UNSAFE);
    others.setACL().withACL(Arrays.asList(writeOnly)).forPath(mapping);

    assertThat(watch("").last()).containsExactly(shop(1, ""));
    URL forced = consumer("service.discovery.migration=FORCE_APPLICATION");
    assertThat(failureOf(connect("").watch(forced, Category.PROVIDERS, urls -> {}).established()))
        .hasMessageContaining("refuses to read " + mapping);
  }
}
