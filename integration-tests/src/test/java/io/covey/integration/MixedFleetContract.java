package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.covey.Covey;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Providers that register in every way, and a consumer of each framework with its defaults. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class MixedFleetContract {
  private static final String INSTANCE_ONLY = "-Ddubbo.application.register-mode=instance";
  private static final String REMOTE_METADATA = "-Ddubbo.application.metadata-type=remote";
  private static final List<String> EVERYONE =
      List.of("covey", "covey-instance", "dubbo", "dubbo-local", "dubbo-remote");

  private Fleet fleet;
  private Peer dubboConsumer;
  private Peer dubboProvider;
  private Peer coveyProvider;
  private Peer instanceOnly;

  abstract RegistryServer newServer() throws Exception;

  @BeforeAll
  void startProviders() throws Exception {
    fleet = new Fleet(newServer());
    DubboVersion version = DubboVersion.V3_3;
    Map<String, DubboJvm> dubbos =
        Map.of(
            "dubbo", fleet.dubbo(version, "dubbo-default"),
            "dubbo-local", fleet.dubbo(version, "dubbo-local", INSTANCE_ONLY),
            "dubbo-remote", fleet.dubbo(version, "dubbo-remote", INSTANCE_ONLY, REMOTE_METADATA));
    dubboConsumer = fleet.dubbo(version, "dubbo-web").peer();
    dubboProvider = dubbos.get("dubbo").peer();
    coveyProvider = fleet.covey("covey");
    coveyProvider.export("covey", Map.of("token", "true"));
    instanceOnly = instanceOnlyCovey("covey-instance");
    instanceOnly.export("covey-instance", Map.of());
    dubbos.forEach((name, jvm) -> jvm.peer().export(name, Map.of("token", "true")));
  }

  private Peer instanceOnlyCovey(String application) {
    return fleet.covey(application, fleet.registry() + "&register.mode=instance");
  }

  @AfterAll
  void stop() throws Exception {
    fleet.close();
  }

  /** Without retries, so that a provider that is listed wrongly shows. */
  private static Shop shop(Peer consumer, String key, String value) {
    var settings = Map.of("check", "false", "retries", "0", "loadbalance", "random", key, value);
    return new Caller(consumer, settings).shop();
  }

  private static void awaitReaches(Shop shop, List<String> providers) {
    await()
        .atMost(Duration.ofSeconds(90))
        .ignoreExceptions()
        .untilAsserted(
            () ->
                assertThat(Stream.generate(shop::name).limit(200).distinct())
                    .containsExactlyInAnyOrderElementsOf(providers));
  }

  @Test
  void coveyReachesEveryProvider() {
    awaitReaches(shop(fleet.covey("web"), "owner", "web"), EVERYONE);
  }

  @Test
  void dubboReachesEveryProvider() {
    awaitReaches(shop(dubboConsumer, "owner", "web"), EVERYONE);
  }

  @Test
  void coveyCanBeKeptToOneLevel() {
    Peer web = fleet.covey("web");
    String migration = "service.discovery.migration";

    awaitReaches(shop(web, migration, "FORCE_INTERFACE"), List.of("covey", "dubbo"));
    awaitReaches(shop(web, migration, "FORCE_APPLICATION"), EVERYONE);
  }

  @Test
  void providedByChoosesAmongTheInstanceOnlyApplications() {
    Shop shop = shop(fleet.covey("web"), "provided.by", "dubbo-local");

    awaitReaches(shop, List.of("covey", "dubbo", "dubbo-local"));
  }

  @Test
  @Tag("slow")
  void bothObeyTheSameRule() {
    int port = coveyProvider.export("chosen", Map.of("group", "ruled"));
    instanceOnly.export("other", Map.of("group", "ruled"));
    List<Shop> shops =
        List.of(shop(dubboConsumer, "group", "ruled"), shop(fleet.covey("web"), "group", "ruled"));
    shops.forEach(shop -> awaitReaches(shop, List.of("chosen", "other")));
    var cli = new Cli(fleet.registry());
    String key = Shop.class.getName() + "::ruled.condition-router";

    cli.feed(
            "{configVersion: v3.0, scope: service, enabled: true, force: true, conditions: [=> port = "
                + port
                + "]}",
            "rule set " + key + " -")
        .exits(0);
    shops.forEach(shop -> awaitReaches(shop, List.of("chosen")));
    cli.run("rule delete " + key).exits(0);
    shops.forEach(shop -> awaitReaches(shop, List.of("chosen", "other")));
  }

  @Test
  void dubboFindsAnInterfaceLevelEntry() {
    fleet
        .covey("old", fleet.registry() + "&register.mode=interface")
        .export("old", Map.of("group", "old", "version", "1.0"));
    var settings =
        Map.of(
            "check",
            "false",
            "group",
            "old",
            "version",
            "1.0",
            "migration.step",
            "FORCE_INTERFACE");

    awaitReaches(new Caller(dubboConsumer, settings).shop(), List.of("old"));
  }

  @Test
  void dubboFollowsANewRevision() {
    coveyProvider.export("early", Map.of("group", "late"));
    Shop shop = shop(dubboConsumer, "group", "late");
    awaitReaches(shop, List.of("early"));

    instanceOnly.export("late", Map.of("group", "late"));

    awaitReaches(shop, List.of("early", "late"));
  }

  @Test
  void dubboTellsApartInstancesThatShareARevision() {
    List<String> twins = List.of("left", "right");
    twins.forEach(name -> instanceOnlyCovey("twins").export(name, Map.of("group", "twins")));

    awaitReaches(shop(dubboConsumer, "group", "twins"), twins);
  }

  @Test
  void dubbo32AndCoveyFindEachOthersInstances() throws Exception {
    assumeTrue(DubboVersion.built().contains(DubboVersion.V3_2), "needs -Pmatrix");
    Peer dubbo = fleet.dubbo(DubboVersion.V3_2, "dubbo-32", INSTANCE_ONLY).peer();
    dubbo.export("dubbo-32", Map.of("group", "older"));

    awaitReaches(shop(fleet.covey("web"), "group", "older"), List.of("dubbo-32"));
    instanceOnly.export("covey-instance", Map.of("group", "newer"));
    awaitReaches(shop(dubbo, "group", "newer"), List.of("covey-instance"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"APPLICATION_FIRST", "FORCE_INTERFACE"})
  @Tag("slow")
  void bothObeyDisableEnableAndWeight(String level) throws Exception {
    steer(dubboConsumer, "steered-" + level, level);
  }

  @Test
  void olderDubbosObeyThemToo() throws Exception {
    assumeTrue(
        DubboVersion.built().contains(DubboVersion.V2_7)
            && fleet.registry().startsWith("zookeeper"),
        "needs -Pmatrix and ZooKeeper");
    for (DubboVersion version : List.of(DubboVersion.V2_7, DubboVersion.V3_2)) {
      steer(
          fleet.dubbo(version, "older-web").peer(),
          "steered-" + version.name(),
          "APPLICATION_FIRST");
    }
  }

  private void steer(Peer consumer, String group, String level) throws Exception {
    Map<String, String> settings = Map.of("group", group, "warmup", "1");
    int dubboPort = dubboProvider.export("dubbo", settings);
    int coveyPort = coveyProvider.export("covey", settings);
    var ofConsumers =
        Map.of(
            "check",
            "false",
            "retries",
            "0",
            "loadbalance",
            "random",
            "group",
            group,
            "migration.step",
            level);
    List<Shop> shops =
        List.of(
            new Caller(consumer, ofConsumers).shop(),
            new Caller(fleet.covey("web"), ofConsumers).shop());
    Consumer<List<String>> awaitCallsGoTo =
        providers -> shops.forEach(shop -> awaitReaches(shop, providers));
    awaitCallsGoTo.accept(List.of("dubbo", "covey"));
    var cli = new Cli(fleet.registry());
    String service = group + '/' + Shop.class.getName();
    String host =
        cli.run("providers --no-echo --json " + service)
            .column("address")
            .get(0)
            .replaceFirst(":\\d+$", ":");
    String dubbo = service + ' ' + host + dubboPort;
    String covey = service + ' ' + host + coveyPort;

    for (int round = 0; round < 2; round++) {
      cli.run("disable " + dubbo).exits(0);
      awaitCallsGoTo.accept(List.of("covey"));
      cli.run("disable " + covey).failsWith(5, "--force");
      cli.run("enable " + dubbo).exits(0);
      awaitCallsGoTo.accept(List.of("dubbo", "covey"));
    }

    cli.run("weight " + covey + " 0").exits(0);
    awaitCallsGoTo.accept(List.of("dubbo"));
    cli.run("weight " + covey + " 50").exits(0);
    awaitCallsGoTo.accept(List.of("dubbo", "covey"));

    cli.run("disable " + covey).exits(0);
    awaitCallsGoTo.accept(List.of("dubbo"));
    assertThat(cli.run("enable " + covey).exits(0).out())
        .containsPattern(coveyPort + " +serving +50");
    awaitCallsGoTo.accept(List.of("dubbo", "covey"));
  }

  @Test
  void editsThatAreMadeAtOnceAllLand() throws Exception {
    List.of("a", "b", "c")
        .forEach(name -> fleet.covey("crowd").export(name, Map.of("group", "crowd")));
    var cli = new Cli(fleet.registry());
    String service = "crowd/" + Shop.class.getName();
    String providers = "providers --no-echo --json " + service;
    await()
        .until(
            () ->
                cli.run(providers).exit() == 0 && cli.run(providers).column("address").size() == 3);

    cli.run(providers).column("address").stream()
        .map(
            address ->
                CompletableFuture.supplyAsync(
                    () -> cli.run("weight " + service + ' ' + address + " 7"),
                    task -> new Thread(task).start()))
        .toList()
        .forEach(run -> run.join().exits(0));

    assertThat(cli.run(providers).column("weight")).containsExactly("7", "7", "7");
  }

  @Test
  void bothLeaveAnInstanceThatIsOfflineAndComeBackToIt() throws Exception {
    try (Covey covey =
        Covey.builder("resting")
            .registry(fleet.registry())
            .port(0)
            .parameter("admin.port", "0")
            .build()) {
      new CoveyPeer(covey).export("resting", Map.of("group", "rest"));
      coveyProvider.export("working", Map.of("group", "rest"));
      List<Shop> shops =
          List.of(shop(dubboConsumer, "group", "rest"), shop(fleet.covey("web"), "group", "rest"));
      shops.forEach(shop -> awaitReaches(shop, List.of("resting", "working")));

      assertThat(post(covey, "offline")).isEqualTo(200);
      shops.forEach(shop -> awaitReaches(shop, List.of("working")));

      assertThat(post(covey, "online")).isEqualTo(200);
      shops.forEach(shop -> awaitReaches(shop, List.of("resting", "working")));
    }
  }

  private static int post(Covey covey, String path) throws IOException {
    var http =
        (HttpURLConnection)
            covey.adminAddress().orElseThrow().resolve(path).toURL().openConnection(Proxy.NO_PROXY);
    http.setRequestMethod("POST");
    return http.getResponseCode();
  }
}
