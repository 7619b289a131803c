package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.registry.Registry;
import io.covey.registry.Registry.Category;
import io.covey.registry.Registry.Handle;
import io.covey.registry.Registry.Rule;
import io.covey.rpc.URL;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a consumer knows when it starts while ZooKeeper is down. */
final class SavedListTest extends RegistryFixture {
  private static final String RULE = "shop.tag-router";
  private static final String RULE_NODE = "/dubbo/config/dubbo/" + RULE;

  @TempDir Path folder;
  private Path file;
  private TestingServer server;
  private String address;

  @BeforeEach
  void startServer() throws Exception {
    server = closing(EmbeddedServer.start());
    address = server.getConnectString();
    file = folder.resolve("made/saved.json");
  }

  @Test
  void providersOfBothLevelsAndRulesAreThereUntilZooKeeperKnowsBetter() throws Exception {
    URL router = URL.valueOf("condition://0.0.0.0/demo.Greeter?category=routers&rule=x");
    URL instance =
        provider(2, "application=shop&interface=demo.Greeter").withParameter("note", "a&b=c");
    Registry others = connect(address, "");
    Handle first = established(others.register(provider(1, "token=sesame")));
    established(others.register(router));
    established(connect(address, "register.mode=instance").register(instance));
    plainClient(address)
        .create()
        .creatingParentsIfNeeded()
        .forPath(RULE_NODE, "tags: []".getBytes(UTF_8));
    Registry before = saving();
    var heard = watch(before);
    eventually(() -> assertThat(heard.last()).hasSize(2));
    watch(before, CONSUMER, Category.ROUTERS);
    established(before.watchRule(RULE, rule -> {}));
    before.close();
    done(first.cancel());
    server.stop();

    Registry after = saving();
    var providers = watch(after);
    var rule = new Heard<Rule>();
    established(after.watchRule(RULE, rule));

    assertThat(providers.last()).isEqualTo(heard.last());
    assertThat(watch(after, CONSUMER, Category.ROUTERS).last()).containsExactly(router);
    assertThat(rule.last()).isEqualTo(new Rule(RULE_NODE, "tags: []"));
    server.restart();
    eventually(() -> assertThat(providers.last()).map(URL::getPort).containsExactly(2));
  }

  @Test
  void theSavedListIsNotUsedWhileZooKeeperIsThere() {
    save(CONSUMER, provider(1));

    assertThat(watch(saving()).states).containsExactly(List.of());
  }

  @Test
  void anEmptyListKeepsTheSavedProvidersButADeletedRuleIsForgotten() throws Exception {
    CuratorFramework client = plainClient(address);
    client.create().creatingParentsIfNeeded().forPath(node(provider(1)));
    client.create().creatingParentsIfNeeded().forPath(RULE_NODE, "old".getBytes(UTF_8));
    Registry before = saving();
    var heard = watch(before);
    var rule = new Heard<Rule>();
    established(before.watchRule(RULE, rule));
    eventually(() -> assertThat(file).content().contains(RULE));

    client.delete().forPath(node(provider(1)));
    client.delete().forPath(RULE_NODE);
    heard.awaitLast(List.of());
    rule.awaitLast(new Rule(RULE_NODE, null));
    before.close();
    server.stop();

    assertThat(file).content().doesNotContain(RULE);
    assertThat(watch(saving()).last()).containsExactly(provider(1));
  }

  @Test
  void versionOneIsWrittenAndReadAsItAlwaysWas() throws Exception {
    String pinned =
        """
        {"version":1,"entries":{"%s providers demo.Greeter both":{"urls":[{"protocol":"dubbo",\
        "host":"127.0.0.1","port":1,"path":"demo.Greeter","parameters":{"token":"t"}}]}}}\
        """
            .formatted(address + root);
    save(CONSUMER, provider(1, "token=t"));
    assertThat(file).hasContent(pinned);

    server.stop();
    String rule = "{\"%s rule %s\":{\"text\":\"hi\"},".formatted(address + root, RULE);
    Files.writeString(file, pinned.replace("\"entries\":{", "\"entries\":" + rule));
    Registry registry = saving();
    var heard = new Heard<Rule>();
    established(registry.watchRule(RULE, heard));

    assertThat(watch(registry).last()).containsExactly(provider(1, "token=t"));
    assertThat(heard.last().text()).isEqualTo("hi");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{\"version\":1,\"entries\":{\"sesame",
        "{\"version\":2,\"entries\":{}}",
        "{\"version\":1,\"entries\":{\"k\":{\"urls\":[\"sesame\"]}}}"
      })
  void anUnknownOrCorruptFileIsIgnoredWithOneWarningAndReplaced(String text) throws Exception {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);

    save(CONSUMER, provider(1));

    assertThat(warnings.containing(file.toString())).hasSize(1);
    assertThat(warnings.containing("sesame")).isEmpty();
    assertThat(file).content().startsWith("{\"version\":1").contains("demo.Greeter");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyItsOwnerMayReadIt() throws Exception {
    save(CONSUMER, provider(1));

    assertThat(Files.getPosixFilePermissions(file))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(Files.getPosixFilePermissions(file.getParent()))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
  }

  @Test
  void writersTakeTurnsAndKeepEachOthersEntries() throws Exception {
    Registry waiting = saving();
    save(consumer("group=blue"), provider(1, "group=blue"));
    established(waiting.register(provider(2)));
    try (var other = FileChannel.open(Path.of(file + ".lock"), StandardOpenOption.WRITE)) {
      other.lock();
      watch(waiting);
      // Longer than a write is put off.
      Thread.sleep(1_300);
      assertThat(file).content().doesNotContain("\"port\":2");
    }

    eventually(() -> assertThat(file).content().contains("\"port\":1", "\"port\":2"));
  }

  @Test
  void aFileThatCannotBeWrittenCostsOnlyAWarning() throws Exception {
    Files.writeString(file.getParent(), "a file where a folder should be");

    save(CONSUMER, provider(1));

    assertThat(warnings.containing(file.toString())).singleElement().asString().contains("save");
  }

  @Test
  void aFileCarriedOverFromDubboIsLeftAlone() throws Exception {
    file = Files.writeString(folder.resolve("dubbo.cache"), "#Dubbo Registry Cache");

    save(CONSUMER, provider(1));

    assertThat(file).hasContent("#Dubbo Registry Cache");
    assertThat(folder.resolve("dubbo.cache.json")).exists();
  }

  private Registry saving() {
    return connect(address, "check=false&file=" + file);
  }

  private void save(URL consumer, URL provider) {
    try (Registry registry = saving()) {
      established(registry.register(provider));
      assertThat(watch(registry, consumer, Category.PROVIDERS).last()).containsExactly(provider);
    }
  }

  @Test
  void aFileOfRelease010OpensWhole() throws Exception {
    server.stop();
    String written =
        Files.readString(Path.of(getClass().getResource("/written-by-0.1.0/saved.json").toURI()));
    Files.createDirectories(file.getParent());
    Files.writeString(file, written.replace("127.0.0.1:32181/dubbo", address + root));
    Registry registry = saving();
    URL consumer = URL.valueOf("consumer://127.0.0.1/java.lang.Runnable");

    assertThat(watch(registry, consumer, Category.PROVIDERS).last())
        .map(
            url -> url.getAddress() + ' ' + url.getParameter("token", url.getParameter("note", "")))
        .containsExactly("127.0.0.1:30881 sesame", "127.0.0.1:30882 张三");
    assertThat(watch(registry, consumer, Category.CONFIGURATORS).last())
        .map(url -> url.getParameter("timeout"))
        .containsExactly("5");
    var rule = new Heard<Rule>();
    established(registry.watchRule(RULE, rule));
    assertThat(rule.last().text()).isEqualTo("tags: []");
  }
}
