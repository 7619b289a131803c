package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.example.Greeter;
import io.covey.Covey;
import io.covey.cli.internal.Main;
import io.covey.rpc.URL;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the command does without a fleet: bad input, failback stores and the distribution. */
class CliTest {
  private final Cli cli = new Cli("");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "zookeeper",
        "services",
        "providers",
        "call",
        "explain",
        "applications",
        "consumers",
        "disable",
        "enable",
        "weight",
        "rule",
        "rule list",
        "rule get",
        "rule check",
        "rule set",
        "rule delete",
        "failback",
        "failback list",
        "failback retry",
        "failback drop"
      })
  void helpHasAnExample(String command) {
    assertThat(cli.run(command + " --help").exits(0).out())
        .contains("Example", "  covey " + command);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "services | COVEY_REGISTRY",
        "servics | servics",
        "rule | subcommand",
        "call a.B | METHOD",
        "call a.B m [1, | not JSON",
        "call a.B m [1] --types int,int | 2 parameter types",
        "call a.B m -s failback.store=x | failback.store",
        "providers a/b/c | [group/]interface",
        "rule get dubbo.properties | .tag-router",
        "rule check a.tag-router missing.yaml | no such file",
        "services zookeeper://ada:sesame@127.0.0.1 | ://***@127",
        "zookeeper --port 70000 | 0 to 65535"
      })
  void badInputGetsOneLine(String line, String words) {
    cli.run(line).failsWith(2, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.condition-router | '' | not a mapping",
        "a.condition-router | conditions: [ | line 1",
        "a.tag-router | conditions: [] | tags is missing",
        "a.configurators | {scope: application, key: b, configs: []} | expected a",
        "a.B::.configurators | {key: a.B, configs: [{side: consumer, parameters: {timeout: soon}}]} | soon"
      })
  void aBadRuleIsRefusedBeforeARegistryIsNeeded(String key, String rule, String words) {
    cli.feed(rule, "rule set " + key + " -").failsWith(2, words);
  }

  @Test
  void aSilentRegistryOrATakenPortIsUnavailable() throws IOException {
    try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Cli.Run run =
          cli.run("services -r ada:sesame@127.0.0.1:" + silent.getLocalPort() + "?timeout=100");

      run.failsWith(3, "cannot be reached");
      assertThat(run.err()).doesNotContain("sesame");
      cli.run("zookeeper --port " + silent.getLocalPort()).failsWith(3, "Cannot run ZooKeeper");
    }
  }

  @Test
  void deadLettersCanBeListedRetriedAndDropped() throws IOException {
    Path store = folder.resolve("store");
    cli.run("failback list " + store).failsWith(4, "no failback store");
    assertThat(store).doesNotExist();
    try (Covey covey = Covey.builder("web").host("127.0.0.1").build();
        Covey provider = Covey.builder("other").host("127.0.0.1").port(0).build()) {
      URL other =
          provider
              .genericService("example.Other", (method, types, values) -> null)
              .export()
              .urls()
              .get(0);
      var greeter =
          covey
              .reference(Greeter.class)
              .url(other.getAddress())
              .cluster("failback")
              .retries(0)
              .parameter("failback.store", store.toString())
              .get();
      greeter.greet("Ada");
      greeter.greet("Bob");
      cli.run("failback list " + store).failsWith(3, "stop that consumer");
    }
    String list = "failback list --json " + store;
    assertThat(cli.run(list).exits(0).column("state")).containsExactly("dead", "dead");
    String id = cli.run(list).column("id").get(0);

    cli.run("failback drop " + store).failsWith(2, "--dead");
    cli.run("failback drop " + store + " " + id + " unknown").failsWith(4, "nothing was changed");
    cli.run("failback retry " + store + " " + id).exits(0);
    cli.run("failback drop --dead " + store).exits(0);

    assertThat(cli.run("failback list " + store).out().lines().skip(1))
        .singleElement()
        .asString()
        .contains(id, "waiting", "greet")
        .doesNotContain("Ada");
  }

  @Test
  void theDistributionRunsOutsideTheCheckout() throws Exception {
    Path jar = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assumeTrue(
        Files.isRegularFile(jar) && jar.getParent().endsWith("target"),
        "needs the package phase of cli");
    Path archive =
        jar.resolveSibling(
            jar.getFileName().toString().replace("cli-", "covey-").replace(".jar", ".tar.gz"));
    Path home = Files.createDirectory(folder.resolve("with space"));
    assertThat(
            start("tar", "-xzf", archive.toString(), "-C", home.toString(), "--strip-components=1")
                .waitFor())
        .isZero();
    String notices = Files.readString(home.resolve("THIRD-PARTY.txt"));
    try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
      assertThat(
              jars.map(each -> each.getFileName().toString())
                  .filter(name -> !name.endsWith("-0.1.0.jar")))
          .isNotEmpty()
          .allMatch(
              name ->
                  notices
                      .replace(':', '-')
                      .contains(name.replaceFirst("(-(linux|osx).*)?\\.jar", "")));
    }
    String covey =
        Files.createSymbolicLink(folder.resolve("covey"), home.resolve("bin/covey")).toString();

    Process server = start(covey, "zookeeper", "--port", "0");
    try (BufferedReader said = server.inputReader()) {
      String registry = said.readLine().replaceFirst(".*=", "");
      assertThat(registry).startsWith("zookeeper://127.0.0.1:");
      registry += "?timeout=60000";
      try (Covey provider =
          Covey.builder("shop").host("127.0.0.1").port(0).registry(registry).build()) {
        provider
            .genericService("example.Greeter", (method, types, values) -> "Hello, " + values[0])
            .export();

        // The shell makes the bytes, so that this JVM's own locale plays no part.
        Process call =
            start(
                "sh",
                "-c",
                "LC_ALL=C exec \"$0\" call example.Greeter greet \"$(printf '[\"\\345\\274\\240\"]')\" -s timeout=30000 -r \"$1\"",
                covey,
                registry);

        assertThat(new String(call.getInputStream().readAllBytes(), UTF_8))
            .startsWith("ATTEMPT")
            .endsWith("\"Hello, 张\"\n");
        assertThat(call.waitFor()).isZero();
      }
    } finally {
      server.destroy();
      server.waitFor();
    }
  }

  private Process start(String... command) throws IOException {
    var builder = new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return builder.start();
  }
}
