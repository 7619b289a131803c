package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The application of {@code boot-app}, with one more dependency and another address. */
@NeedsNacos
class NacosBootTest extends RegistryFixture<NacosNamespace> {
  private static final Path BUILT = Path.of("boot-app", "boot-nacos", "target").toAbsolutePath();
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

  private Program run(List<String> classPath, String mainClass, String profile) throws IOException {
    return closing(
        new Program(
            classPath,
            mainClass,
            "--dubbo.registry.address=" + server.address(),
            "--spring.profiles.active=" + profile));
  }

  @Test
  void servesCallsAndReadsItsProperties() throws Exception {
    run(classPath(), "example.provider.ProviderApplication", "provider").awaitReport("serving");
    assertThat(run(classPath(), CONSUMER, "consumer").finish()).containsExactly("Hello, Ann");

    server.writeProperties("dubbo", "dubbo.consumer.mock=force:return shared");
    server.writeProperties("greetings", "dubbo.consumer.mock=force:return own");
    assertThat(run(classPath(), CONSUMER, "consumer").finish()).containsExactly("own");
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
