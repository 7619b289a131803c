package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.covey.Covey;
import io.covey.interop.Shop;
import io.covey.rpc.URL;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.zookeeper.ZKUtil;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that need a registry: Dubbo at the application level, and Covey at both. */
@ExtendWith(NetworkGuard.class)
@Tag("slow")
class CliFleetTest {
  private static final String SHOP = Shop.class.getName();
  private static final String CONDITIONS = SHOP + "::.condition-router";
  private static final String PATIENT = " -s timeout=30000";
  private static final String SECRET = "open-sesame";
  private static final String CONTROLS =
      "x" + (char) 0x1b + "[2J" + (char) 0x9b + (char) 0x202e + "x";

  private static Fleet fleet;
  private static CuratorFramework zooKeeper;
  private static Covey odd;
  private static Cli cli;
  private static int dubboPort;
  private static int coveyPort;
  private static int canaryPort;

  @BeforeAll
  static void start() throws Exception {
    fleet = new Fleet();
    cli = new Cli(fleet.registry());
    var dubbo =
        fleet.dubbo(DubboVersion.V3_3, "dubbo-shop", "-Ddubbo.application.register-mode=instance");
    zooKeeper =
        CuratorFrameworkFactory.newClient(
            URL.valueOf(fleet.registry()).getAddress(), new RetryOneTime(1));
    zooKeeper.start();
    coveyPort =
        fleet
            .covey("shop")
            .export("covey", Map.of("token", SECRET, "weight", "7", "name.retries", "5"));
    canaryPort = fleet.covey("shop").export("canary", Map.of("dubbo.tag", "canary"));
    odd = Covey.builder("odd").registry(fleet.registry()).port(0).build();
    odd.genericService(
            "example.Odd", (method, types, arguments) -> method.equals("hang") ? hang() : CONTROLS)
        .group("eu")
        .version("2.0")
        .tag(CONTROLS)
        .export();
    dubboPort = dubbo.peer().export("dubbo", Map.of("token", SECRET));
    await()
        .atMost(Duration.ofSeconds(90))
        .until(() -> cli.run("providers " + SHOP).out().contains("dubbo-shop"));
  }

  private static String hang() {
    LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
    return "late";
  }

  @AfterEach
  void deleteRules() throws Exception {
    zooKeeper.delete().quietly().deletingChildrenIfNeeded().forPath("/dubbo/config/dubbo");
  }

  @AfterAll
  static void stop() throws Exception {
    odd.close();
    zooKeeper.close();
    fleet.close();
  }

  private static List<Integer> ports(JsonNode addresses) {
    var ports = new ArrayList<Integer>();
    addresses.forEach(address -> ports.add(URL.valueOf("any://" + address.asText()).getPort()));
    return ports;
  }

  private static List<String> nodes() throws Exception {
    return ZKUtil.listSubTreeBFS(zooKeeper.getZookeeperClient().getZooKeeper(), "/");
  }

  @Test
  void servicesAreListedWithTheirProvidersOfBothLevels() throws Exception {
    assertThat(cli.run("services").exits(0).out()).containsPattern(SHOP + " +3 +dubbo-shop, shop");
    assertThat(cli.run("services --json").column("service"))
        .containsExactly("eu/example.Odd:2.0", SHOP);
  }

  @Test
  void providersAreDescribedAndEchoed() throws Exception {
    Cli.Run run = cli.run("--json providers " + SHOP + PATIENT).exits(0);

    assertThat(run.column("echo")).containsExactly("ok", "ok", "ok");
    assertThat(run.column("level"))
        .containsExactlyInAnyOrder("application", "interface", "interface");
    assertThat(run.column("weight")).containsExactlyInAnyOrder("7", "100", "100");
    assertThat(run.column("tag")).contains("canary");
    assertThat(run.out()).doesNotContain(SECRET);
  }

  @Test
  void aProviderThatIsListedButGoneFailsItsEchoAndItsAttempt() throws Exception {
    String entry =
        "/dubbo/example.Gone/providers/"
            + URLEncoder.encode("dubbo://127.0.0.1:1/example.Gone?token=" + SECRET, UTF_8);
    zooKeeper.create().creatingParentsIfNeeded().forPath(entry);
    try {
      cli.run("providers example.Gone").failsWith(1, "1 of 1 providers did not answer");
      Cli.Run call = cli.run("call example.Gone any --cluster failsafe");
      call.failsWith(1, "No provider answered");
      assertThat(call.out()).contains("127.0.0.1:1", "not sent").doesNotContain(SECRET);
    } finally {
      zooKeeper.delete().deletingChildrenIfNeeded().forPath("/dubbo/example.Gone");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "failover,1",
    "failfast,1",
    "failsafe,1",
    "failback,1",
    "available,1",
    "hedging,1",
    "broadcast,2"
  })
  void successfulAttemptsAreShownUnderAnyStrategy(String strategy, int attempts) throws Exception {
    Cli.Run run =
        cli.run(
                "call "
                    + SHOP
                    + " describe [7] --types long --json --cluster "
                    + strategy
                    + PATIENT)
            .exits(0);

    assertThat(run.json().get("result").asText()).isEqualTo("long 7");
    assertThat(run.column("outcome")).hasSize(attempts).containsOnly("ok");
  }

  @Test
  void failedAttemptsAreShownWithWhyTheCallStopped() throws Exception {
    Cli.Run run = cli.run("call eu/example.Odd:2.0 hang --tag * -s timeout=50 -s retries=1 --json");

    run.failsWith(1, "retries=1");
    assertThat(run.column("attempt")).containsExactly("1", "2");
  }

  @Test
  void callsCarryTagsAndAttachmentsAndTellExceptions() {
    assertThat(cli.run("call " + SHOP + " name --tag canary" + PATIENT).exits(0).out())
        .contains(":" + canaryPort, "\"canary\"");
    assertThat(cli.run("call " + SHOP + " attachment \"k\" -a k=blue" + PATIENT).exits(0).out())
        .contains("\"blue\"");
    cli.run("call " + SHOP + " reject [\"no\"]" + PATIENT)
        .failsWith(6, "IllegalArgumentException: no");
  }

  @Test
  void explainGivesOriginsAndWhatEachRouterRemoves() throws Exception {
    cli.feed(
            "conditions: ['application = web & host = 127.0.0.9 & arguments[0] = 7 => port = "
                + dubboPort
                + "']",
            "rule set " + CONDITIONS + " -")
        .exits(0);
    cli.feed(
            "{scope: application, key: web, configs: [{side: consumer, parameters: {timeout: 77}}]}",
            "rule set web.configurators -")
        .exits(0);
    String explain = "explain " + SHOP + " name --application web --host 127.0.0.9 -s sticky=true ";

    assertThat(cli.run(explain + "[7]").exits(0).out())
        .containsPattern("timeout +77 +set by a rule")
        .containsPattern("sticky +true +set by the consumer")
        .containsPattern("retries +5 +set by the provider for the method")
        .doesNotContain("forks")
        .containsPattern(dubboPort + " +weight +100")
        .containsPattern("removes: \\S+:" + canaryPort)
        .containsPattern("removes: \\S+:" + coveyPort)
        .containsPattern("Left: \\S+:" + dubboPort + "\\R");
    assertThat(cli.run(explain + "--defaults").out()).containsPattern("forks +2 +the default");
    assertThat(cli.run(explain + "--json").column("setting")).contains("forks");
    assertThat(ports(cli.run(explain + "[8] --json").json().at("/0/left")))
        .containsExactlyInAnyOrder(dubboPort, coveyPort);
    cli.run(explain + "--tag none -s dubbo.force.tag=true").failsWith(5, "no provider");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void aRuleFromWindowsIsStoredPlainlyAndObeyedUntilDeleted(String encoding, @TempDir Path folder)
      throws Exception {
    String rule = "# 灰度\nconditions:\n  - method = name => port = " + dubboPort + "\n";
    Path file =
        Files.write(
            folder.resolve("rule.yaml"),
            ((char) 0xfeff + rule.replace("\n", "\r\n")).getBytes(encoding));

    JsonNode effects =
        cli.run("rule set " + CONDITIONS + " " + file + " --json").exits(0).json().get("effects");

    assertThat(effects)
        .filteredOn(effect -> effect.get("calls").asText().equals("name"))
        .singleElement()
        .satisfies(effect -> assertThat(ports(effect.get("leaves"))).containsExactly(dubboPort));
    assertThat(cli.run("rule get " + CONDITIONS).out()).isEqualTo(rule);
    assertThat(cli.run("rule list --json").column("key")).containsExactly(CONDITIONS);
    assertThat(cli.run("call " + SHOP + " name" + PATIENT).out()).contains("\"dubbo\"");
    cli.run("rule check " + CONDITIONS).exits(0);
    cli.run("rule delete " + CONDITIONS).exits(0);
    cli.run("rule delete " + CONDITIONS).failsWith(4, "no rule");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SHOP::.condition-router | {force: true, conditions: [method = name => port = 1]}",
        "SHOP::.condition-router | {conditions: [\"arguments[0] = 7 =>\"]}",
        "shop.condition-router | {force: true, conditions: [=> port = 1]}",
        "shop.tag-router | {force: true, tags: [{name: blue, addresses: [127.0.0.1:1]}]}",
        "SHOP::.configurators | {key: SHOP, configs: [{side: consumer, parameters: {disabled: true}}]}",
        "SHOP::.configurators | {key: SHOP, configs: [{side: provider, parameters: {disabled: true}}]}"
      })
  void aRuleThatLeavesNobodyIsRefused(String key, String rule) {
    String arguments = key.replace("SHOP", SHOP) + " -";
    String text = rule.replace("SHOP", SHOP);

    cli.feed(text, "rule check " + arguments).failsWith(5, "no provider");
    cli.feed(text, "rule set " + arguments).failsWith(5, "--force");
    assertThat(cli.run("rule list").out()).contains("No rules");
  }

  @Test
  void forceStoresARuleThatLeavesNobody() {
    cli.feed("conditions: ['=> false']", "rule set --force " + CONDITIONS + " -").exits(0);

    cli.run("call " + SHOP + " name").failsWith(5, "=> false");
  }

  @Test
  void aRuleIsTriedOnTheConsumersThatHaveRegistered() throws Exception {
    try (Covey web = Covey.builder("till").registry(fleet.registry()).build()) {
      web.reference(Shop.class).parameter("shop.port", String.valueOf(coveyPort)).get();
      await().until(() -> nodes().stream().anyMatch(node -> node.contains("application%3Dtill")));

      Cli.Run run =
          cli.feed(
                  "{force: true, conditions: [=> port = $shop.port]}",
                  "rule check till.condition-router - --json")
              .exits(0);

      assertThat(run.out()).contains("till on ");
      assertThat(ports(run.json().at("/effects/0/leaves"))).containsExactly(coveyPort);
    }
  }

  @Test
  void lookingLeavesNoNodeAndNoFile(@TempDir Path folder) throws Exception {
    var saving = new Cli(fleet.registry() + "&file=" + folder.resolve("saved"));
    List<String> before = nodes();

    for (String line :
        List.of(
            "services",
            "providers " + SHOP,
            "explain " + SHOP + " name",
            "call " + SHOP + " name")) {
      saving.run(line + PATIENT).exits(0);
    }
    saving.run("rule list").exits(0);
    saving.run("providers example.Missing").failsWith(4, "No provider");
    saving.feed("tags: []", "rule check shop.tag-router -").exits(0);

    assertThat(before).containsAll(nodes());
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void controlsAndSecretsNeverReachTheTerminal() throws Exception {
    String rule = "# " + CONTROLS + "\nparameters:\n  token: " + SECRET + "\n";
    zooKeeper
        .create()
        .creatingParentsIfNeeded()
        .forPath("/dubbo/config/dubbo/x.configurators", rule.getBytes(UTF_8));
    String call = "call eu/example.Odd:2.0 say --tag *" + PATIENT;

    for (String line :
        List.of("providers example.Odd" + PATIENT, call, "rule get x.configurators")) {
      for (String form : List.of("", " --json")) {
        assertThat(cli.run(line + form).exits(0).out())
            .contains("u202e")
            .doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]")
            .doesNotContain(SECRET);
      }
    }
    assertThat(cli.run(call + " --json").json().get("result").asText()).isEqualTo(CONTROLS);
  }

  @Test
  void aMissingVersionIsAnsweredWithThoseThatExist() {
    cli.run("call example.Odd say").failsWith(4, "eu/example.Odd:2.0");
  }

  @Test
  void aSlowMethodRunsOnceUnlessMoreIsAskedFor() throws Exception {
    String call = "call eu/example.Odd:2.0 hang --tag * -s timeout=50 --json";

    assertThat(cli.run(call).exits(1).column("attempt")).containsExactly("1");
    assertThat(cli.run(call + " --cluster failover").exits(1).column("attempt")).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"12345678901234567.10", "19.90", "0.0001", "2.5"})
  void aDecimalArrivesAsTypedAtCoveyAndAtDubbo(String number) {
    String order = "[{\"lines\":[{\"price\":" + number + "}]}]";

    for (int port : List.of(coveyPort, dubboPort)) {
      cli.feed("conditions: [=> port = " + port + "]", "rule set " + CONDITIONS + " -").exits(0);
      assertThat(cli.run("call " + SHOP + " pay " + order + PATIENT).exits(0).out())
          .contains(":" + port)
          .containsPattern("\"price\" : " + number + "\\b");
    }
  }

  @Test
  void providersShowWhatRulesMakeOfThem() throws Exception {
    String configurators = SHOP + "::.configurators";
    cli.feed(
            """
        key: %s
        configs:
          - {side: consumer, providerAddresses: ['*:%d'], parameters: {disabled: true}}
          - {side: consumer, providerAddresses: ['*:%d'], parameters: {weight: 3}}
        """
                .formatted(SHOP, dubboPort, canaryPort),
            "rule set " + configurators + " -")
        .exits(0);
    cli.feed(
            "tags: [{name: blue, addresses: ['*:" + coveyPort + "']}]",
            "rule set --force shop.tag-router -")
        .exits(0);

    assertThat(cli.run("providers --no-echo " + SHOP).exits(0).out())
        .containsPattern(dubboPort + " +disabled .*" + configurators)
        .containsPattern(canaryPort + " +serving +3 +canary .*" + configurators)
        .containsPattern(coveyPort + " +serving +7 +blue .*shop.tag-router");
    assertThat(cli.run("providers --no-echo --details " + SHOP).out())
        .contains("describe, ", "name.retries=5")
        .doesNotContain(SECRET);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SHOP::.condition-router | {conditions: [=> regoin = north]} | regoin = north",
        "SHOP::.condition-router | {conditions: [=> host != 192.0.2.1]} | 192.0.2.1",
        "SHOP::.condition-router | {conditions: [method = nmae => port != 1]} | did you mean name?",
        "shop.tag-router | {tags: [{name: blue, addresses: [192.0.2.1:1]}]} | 192.0.2.1:1",
        "shop.tag-router | {tags: [{name: blue, match: [{key: rack, value: {exact: b}}]}]} | blue",
        "SHOP::.configurators | {key: SHOP, configs: [{side: provider, addresses: [192.0.2.1], parameters: {weight: 1}}]} | 192.0.2.1"
      })
  void aPartOfARuleThatMatchesNoProviderGetsAWarning(String key, String rule, String words) {
    Cli.Run run =
        cli.feed(rule.replace("SHOP", SHOP), "rule check " + key.replace("SHOP", SHOP) + " -")
            .exits(0);

    assertThat(run.err()).contains("warning", "no provider", words);
  }

  @Test
  void replacingARuleShowsTheLinesAndTheSettingsThatChange() {
    String set = "rule set " + SHOP + "::.configurators -";
    String rule =
        "key: " + SHOP + "\nconfigs:\n  - side: consumer\n    parameters: {timeout: %d}\n";

    assertThat(cli.feed(rule.formatted(500), set).exits(0).out())
        .containsPattern("timeout +1000 +500");
    assertThat(cli.feed(rule.formatted(700), set).exits(0).out())
        .contains("-    parameters: {timeout: 500}", "+    parameters: {timeout: 700}")
        .containsPattern("timeout +500 +700");
  }

  @Test
  void aRuleThatHasChangedSinceItWasCopiedIsNotOverwritten(@TempDir Path folder) throws Exception {
    String set = "rule set " + CONDITIONS + " -";
    cli.feed("conditions: [=> port != 1]", set).exits(0);
    Path copy =
        Files.writeString(folder.resolve("copy.yaml"), cli.run("rule get " + CONDITIONS).out());

    cli.feed("conditions: [=> port != 2]", set + " --expect " + copy).exits(0);
    cli.feed("conditions: [=> port != 3]", set + " --expect " + copy).failsWith(3, "has changed");

    assertThat(cli.run("rule get " + CONDITIONS).out()).contains("port != 2");
  }

  @Test
  void consumersAndApplicationsAreListed() throws Exception {
    try (Covey web = Covey.builder("kiosk").registry(fleet.registry()).build()) {
      web.reference(Shop.class).get();

      await()
          .untilAsserted(
              () ->
                  assertThat(cli.run("consumers --json " + SHOP).exits(0).column("application"))
                      .containsExactly("kiosk"));
      assertThat(cli.run("consumers other/" + SHOP).exits(0).out()).contains("No consumer");
      assertThat(cli.run("applications").exits(0).out())
          .containsPattern("kiosk +1 +- +" + SHOP)
          .containsPattern("\\Rshop +2 +" + SHOP + " +-");
    }
  }

  @Test
  void rulesCanBeKeptInASeparateConfigCentre() throws Exception {
    try (var centre = new EmbeddedZooKeeper()) {
      String option = " --config-center " + centre.address();
      cli.feed(
              "conditions: [=> port = " + dubboPort + "]", "rule set " + CONDITIONS + " -" + option)
          .exits(0);

      assertThat(cli.run("rule list").out()).contains("No rules");
      assertThat(cli.run("rule list" + option).out()).contains(CONDITIONS);
      assertThat(ports(cli.run("explain " + SHOP + " name --json" + option).json().at("/0/left")))
          .containsExactly(dubboPort);
    }
  }

  private static String addressOf(int port) throws Exception {
    return cli.run("providers --no-echo --json " + SHOP).column("address").stream()
        .filter(address -> address.endsWith(":" + port))
        .findAny()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"disable %s %s", "weight %s %s 0"})
  void theLastProviderOfUntaggedCallsIsTakenOnlyByForce(String command) throws Exception {
    cli.run(command.formatted(SHOP, addressOf(dubboPort))).exits(0);
    String last = command.formatted(SHOP, addressOf(coveyPort));

    cli.run(last).failsWith(5, "--force");
    assertThat(cli.run("call " + SHOP + " name" + PATIENT).out()).contains("\"covey\"");

    assertThat(cli.run(last + " --force").exits(0).err()).contains("took the last provider");
  }

  @Test
  void enableOverrulesAConsolesItemAndKeepsIt() throws Exception {
    String address = addressOf(coveyPort);
    String key = SHOP + "::.configurators";
    cli.feed(
            "{key: %s, configs: [{side: provider, addresses: ['%s'], parameters: {disabled: true}}]}"
                .formatted(SHOP, address),
            "rule set " + key + " -")
        .exits(0);
    await()
        .untilAsserted(
            () ->
                assertThat(cli.run("providers --no-echo " + SHOP).out())
                    .containsPattern(address + " +disabled.*" + key)
                    .doesNotContainPattern(address + " +serving"));

    assertThat(cli.run("enable " + SHOP + " " + address).exits(0).out())
        .containsPattern(address + " +serving");

    assertThat(cli.run("rule get " + key).out()).contains("side: provider");
    assertThat(ports(cli.run("explain " + SHOP + " name --json").json().at("/0/left")))
        .contains(coveyPort);
  }

  @Test
  void anEditThatWouldDoNothingIsRefused() throws Exception {
    cli.run("disable " + SHOP + " 192.0.2.1:1").failsWith(4, ":" + coveyPort);
    cli.run("disable example.Odd 192.0.2.1:1").failsWith(4, "eu/example.Odd:2.0");

    cli.feed(
            "{key: %s, enabled: false, configs: [{side: consumer, parameters: {timeout: 5}}]}"
                .formatted(SHOP),
            "rule set " + SHOP + "::.configurators -")
        .exits(0);
    cli.run("disable " + SHOP + " " + addressOf(coveyPort)).failsWith(2, "enabled: false");
  }

  @Test
  void anEditedCopyKeepsTheSecretsThatItDoesNotShow() throws Exception {
    String key = SHOP + "::.configurators";
    String rule =
        "key: %s\nconfigs:\n  - side: consumer\n    parameters:\n      timeout: 2000\n      db.password: %s\n"
            .formatted(SHOP, SECRET);
    cli.feed(rule, "rule set " + key + " -").exits(0);
    String copy = cli.run("rule get " + key).out();

    cli.feed(copy.replace("2000", "3000"), "rule set " + key + " -").exits(0);
    cli.feed(copy.replace("db.password", "my.password"), "rule set " + key + " -")
        .failsWith(2, "write the secret");

    assertThat(new String(zooKeeper.getData().forPath("/dubbo/config/dubbo/" + key), UTF_8))
        .isEqualTo(rule.replace("2000", "3000"));
  }

  @Test
  void whatACommandLeavesUndoneGetsAWarning() throws Exception {
    String key = SHOP + "::.configurators";
    cli.feed(
            "{key: %s, configs: [{side: consumer, parameters: {weight: 10}}]}".formatted(SHOP),
            "rule set " + key + " -")
        .exits(0);

    assertThat(cli.run("weight " + SHOP + " " + addressOf(coveyPort) + " default").exits(0).err())
        .contains("still gives it the weight 10");
    assertThat(cli.run("call " + SHOP + " name --tag canery" + PATIENT).exits(0).err())
        .contains("no provider has the tag canery");
    cli.run("disable --force " + SHOP + " 192.0.2.1:1").exits(0);
    assertThat(cli.run("rule delete " + key).exits(0).err()).contains("disable and then enable");
  }

  @Test
  void theLineOfAFailedCallNamesItsCause() throws Exception {
    cli.run("call eu/example.Odd:2.0 hang --tag * -s timeout=50").failsWith(1, "timeout=50");
  }
}
