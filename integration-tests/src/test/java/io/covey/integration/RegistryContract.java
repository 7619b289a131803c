package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.Covey;
import io.covey.interop.Shop;
import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What holds on every registry.
 *
 * @param <S> the kind of server
 */
abstract class RegistryContract<S extends RegistryServer> extends RegistryFixture<S> {
  private static final String CONDITIONS = SHOP + "::.condition-router";

  private Cli cli() {
    return new Cli(operatorsAddress());
  }

  String operatorsAddress() {
    return server.address();
  }

  private void routeTo(int port) {
    cli()
        .feed(
            "{force: true, conditions: [=> port = " + port + "]}", "rule set " + CONDITIONS + " -")
        .exits(0);
  }

  @Test
  void portsOfOneServiceComeAndGoOneByOne() {
    var heard = watchPorts(connect(""), "");
    assertThat(heard.states).containsExactly(List.of());
    Registry registry = connect("");
    List<Registry.Handle> handles =
        IntStream.of(1, 2, 3)
            .mapToObj(port -> established(registry.register(provider(port, ""))))
            .toList();
    heard.awaitLast(List.of(1, 2, 3));

    handles.get(1).cancel();
    heard.awaitLast(List.of(1, 3));
    handles.get(2).cancel();
    heard.awaitLast(List.of(1));
    Registry.Handle again = established(registry.register(provider(4, "")));
    heard.awaitLast(List.of(1, 4));
    handles.get(0).cancel();
    again.cancel();
    heard.awaitLast(List.of());

    established(registry.register(provider(5, "")));
    heard.awaitLast(List.of(5));
    registry.close();
    heard.awaitLast(List.of());
  }

  @Test
  void entryArrivesAsItWasRegistered() {
    URL url = provider(1, "group=a/b&methods=hi,ho&note=é 订单&version=1.0");
    established(connect("").register(url));
    var heard = new Heard<List<URL>>();

    connect("")
        .watch(
            URL.valueOf("consumer://127.0.0.1/demo.Outer$Greeter?group=a/b&version=1.0"),
            Registry.Category.PROVIDERS,
            heard);

    heard.awaitLast(List.of(url));
  }

  @Test
  void groupsAndVersionsAreMatchedAndWildcardsFindLaterOnes() {
    Registry providers = connect("");
    established(providers.register(provider(1, "group=blue")));
    Registry registry = connect("");
    var blue = watchPorts(registry, "group=blue");
    var two = watchPorts(registry, "group=blue,red");
    var any = watchPorts(registry, "group=*");
    var anyVersion = watchPorts(registry, "group=blue&version=*");

    established(providers.register(provider(2, "group=red")));
    established(providers.register(provider(3, "group=green")));
    established(providers.register(provider(4, "group=blue&version=2")));

    any.awaitLast(List.of(1, 2, 3));
    two.awaitLast(List.of(1, 2));
    anyVersion.awaitLast(List.of(1, 4));
    blue.awaitLast(List.of(1));
  }

  @Test
  void serviceWithSixtyMethodsRegisters() {
    String methods =
        IntStream.range(0, 60)
            .mapToObj(i -> "findOrdersOfCustomerByStatus" + i)
            .collect(Collectors.joining(","));

    established(connect("").register(provider(1, "methods=" + methods)));

    watchPorts(connect(""), "").awaitLast(List.of(1));
  }

  @Test
  void ruleIsFollowedFromCreationToDeletion() {
    String key = "demo.Outer$Greeter::.condition-router";
    var heard = new Heard<Optional<String>>();
    established(connect("").watchRule(key, rule -> heard.accept(Optional.ofNullable(rule.text()))));
    assertThat(heard.states).containsExactly(Optional.empty());

    for (String text :
        List.of("conditions: [=> port = 1]\n", "# 订单\nconditions: [=> port = 2]\n")) {
      cli().feed(text, "rule set --force " + key + " -").exits(0);
      heard.awaitLast(Optional.of(text));
    }
    assertThat(cli().run("rule list").exits(0).out()).contains(key);
    cli().run("rule delete " + key).exits(0);
    heard.awaitLast(Optional.empty());
  }

  @Test
  void applicationsOwnFileComesBeforeTheSharedOne() throws Exception {
    server.writeProperties("dubbo", "shared=1");
    server.writeProperties("web", "own=2");

    assertThat(application("web", "").readConfig("dubbo.properties", "dubbo.properties"))
        .extracting(Registry.Rule::text)
        .containsExactly("own=2", "shared=1");
    assertThat(application("web", "").readConfig("dubbo.properties")).contains("shared=1");
  }

  @Test
  void providersAreFoundAtEachLevel() {
    serve(application("both", ""), "both");
    serve(application("old", "&register.mode=interface"), "old");
    serve(application("new", "&register.mode=instance"), "new");
    Covey web = application("web", "");

    awaitReaches(shop(web), "both", "old", "new");
    awaitReaches(shop(web, "service.discovery.migration=FORCE_INTERFACE"), "both", "old");
    awaitReaches(shop(web, "service.discovery.migration=FORCE_APPLICATION"), "both", "new");
  }

  @Test
  void stopLosesNoCall() {
    Covey leaving = application("shop", "");
    serve(leaving, "leaving");
    serve(application("shop", ""), "staying");
    Covey web = application("web", "");
    Shop shop = shop(web);
    awaitReaches(shop, "leaving", "staying");

    try (var traffic = new Traffic(shop::name)) {
      leaving.close();
      eventually(
          () ->
              assertThat(cli().run("providers --json -s timeout=30000 " + SHOP).column("echo"))
                  .containsExactly("ok"));
    }
  }

  @Test
  void restartLosesNoCallAndNoRuleAndAConsumerStartsMeanwhile(@TempDir Path folder)
      throws Exception {
    // As in the field, the providers return to Nacos well after their consumer.
    String slow = "&redoDelayTime=15000";
    int chosen = serve(application("shop", slow), "chosen");
    serve(application("shop", slow), "other");
    Path saved = folder.resolve("saved");
    Shop shop = shop(application("web", ""));
    awaitReaches(shop, "chosen", "other");
    routeTo(chosen);
    awaitReaches(shop, "chosen");
    try (Covey earlier = application("till", "&file=" + saved)) {
      awaitReaches(shop(earlier), "chosen");
    }
    Registry watcher = connect("");

    Shop started;
    try (var traffic = new Traffic(() -> assertThat(shop.name()).isEqualTo("chosen"))) {
      server.stop();
      eventually(() -> assertThat(watcher.isAvailable()).isFalse());
      started = shop(application("till", "&check=false&file=" + saved), "check=true");
      try (var more = new Traffic(() -> assertThat(started.name()).isEqualTo("chosen"))) {
        server.restart();
        eventually(() -> assertThat(watcher.isAvailable()).isTrue());
        awaitReaches(shop(application("fresh", "")), "chosen");
      }
    }

    cli().run("rule delete " + CONDITIONS).exits(0);
    serve(application("shop", ""), "later");
    awaitReaches(shop, "chosen", "other", "later");
    awaitReaches(started, "chosen", "other", "later");
  }

  @Test
  void everyCommandWorks() throws Exception {
    int port = serve(application("shop", ""), "both");
    serve(application("new", "&register.mode=instance"), "new");
    application("odd", "&register.mode=instance")
        .genericService("example.Odd", (method, types, arguments) -> "odd")
        .export();
    shop(application("till", "&register-consumer-url=true"));
    Cli cli = cli();
    String patient = " -s timeout=30000";

    eventually(
        () ->
            assertThat(cli.run("services --json").exits(0).column("service"))
                .containsExactly("example.Odd", SHOP));
    eventually(
        () ->
            assertThat(cli.run("providers --json " + SHOP + patient).exits(0).column("level"))
                .containsExactlyInAnyOrder("interface", "application"));
    assertThat(
            cli.feed("conditions: [=> port = " + port + "]", "rule check " + CONDITIONS + " -")
                .exits(0)
                .out())
        .contains("till on ");
    routeTo(port);
    assertThat(cli.run("rule get " + CONDITIONS).exits(0).out()).contains("port = " + port);
    assertThat(cli.run("rule list --json").column("key")).containsExactly(CONDITIONS);
    assertThat(cli.run("explain " + SHOP + " name").exits(0).out())
        .containsPattern("Left: \\S+:" + port + "\\R");
    assertThat(cli.run("call " + SHOP + " name" + patient).exits(0).out()).contains("\"both\"");
    cli.run("rule delete " + CONDITIONS).exits(0);
    cli.run("rule delete " + CONDITIONS).failsWith(4, "no rule");
    cli.run("providers example.Missing").failsWith(4, "No provider");
  }
}
