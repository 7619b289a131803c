package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.GenericService;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The application of {@code boot-app}, with one more dependency and another address. */
@NeedsNacos
class NacosBootTest extends RegistryFixture<NacosNamespace> {
  private static final Path BUILT = Path.of("boot-app", "boot-nacos", "target").toAbsolutePath();
  private static final String PROVIDER = "example.provider.ProviderApplication";
  private static final String CONSUMER = "example.consumer.ConsumerApplication";

  @Override
  NacosNamespace newServer() throws IOException {
    return new NacosNamespace();
  }

  private static List<String> classPath() throws IOException {
    String all =
        BUILT.resolve("classes")
            + File.pathSeparator
            + Files.readString(BUILT.resolve("classpath.txt")).strip();
    return List.of(all.split(File.pathSeparator));
  }

  private Program run(List<String> classPath, String mainClass, String profile, String... more)
      throws IOException {
    var arguments = new ArrayList<>(List.of(more));
    arguments.add("--dubbo.registry.address=" + server.address());
    arguments.add("--spring.profiles.active=" + profile);
    return closing(
        new Program(
            String.join(File.pathSeparator, classPath),
            mainClass,
            arguments.toArray(String[]::new)));
  }

  @Test
  void servesCallsAndReadsItsProperties() throws Exception {
    run(classPath(), PROVIDER, "provider").awaitReport("serving");
    assertThat(run(classPath(), CONSUMER, "consumer").finish()).containsExactly("Hello, Ann");

    server.writeProperties("dubbo", "dubbo.consumer.mock=force:return shared");
    server.writeProperties("greetings", "dubbo.consumer.mock=force:return own");
    assertThat(run(classPath(), CONSUMER, "consumer").finish()).containsExactly("own");
  }

  /** Unlike the attribute, which in Dubbo moves the shared file. */
  @Test
  void groupAmongTheParametersLeavesPropertiesWhereTheyAre() throws Exception {
    String mocked = "dubbo.consumer.check=false\ndubbo.consumer.mock=force:return ";
    server.writeProperties("dubbo", mocked + "shared");
    server.writeProperties("east", mocked + "east");

    assertThat(
            run(classPath(), CONSUMER, "consumer", "--dubbo.registry.parameters.group=east")
                .finish())
        .containsExactly("shared");
    assertThat(run(classPath(), CONSUMER, "consumer", "--dubbo.registry.group=east").finish())
        .containsExactly("east");
  }

  /** The Nacos client has shutdown hooks of its own, which run beside Spring's. */
  @Test
  void sigtermLosesNoCall() throws Exception {
    List<Program> providers =
        List.of(run(classPath(), PROVIDER, "provider"), run(classPath(), PROVIDER, "provider"));
    providers.forEach(provider -> provider.awaitReport("serving"));
    GenericService greeter =
        application("web", "")
            .genericReference("example.Greeter")
            .group("north")
            .version("1.0")
            .parameter("check", "false")
            .parameter("retries", "0")
            .parameter("timeout", "30000")
            .get();
    var cli = new Cli(server.address());
    eventually(
        () ->
            assertThat(cli.run("providers --json example.Greeter -s timeout=30000").out())
                .containsPattern("(?s)\"ok\".*\"ok\""));

    try (var traffic = new Traffic(() -> greeter.$invoke("greet", null, new Object[] {"Ann"}))) {
      providers.get(0).terminate();
      providers.get(0).finish();
    }

    assertThat(providers.get(0).log()).doesNotContain(" WARN ", " ERROR ");
  }

  @Test
  void withoutTheJarStartUpNamesIt() throws Exception {
    Program consumer =
        run(
            classPath().stream().filter(jar -> !jar.contains("registry-nacos")).toList(),
            CONSUMER,
            "consumer");

    assertThat(consumer.finish()).isEmpty();
    assertThat(consumer.log()).contains("add the dependency io.covey:registry-nacos");
  }
}
