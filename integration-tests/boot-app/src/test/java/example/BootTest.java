package example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import example.consumer.ConsumerApplication;
import example.provider.ProviderApplication;
import io.covey.Covey;
import io.netty.util.Version;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ConfigurableApplicationContext;

@Timeout(180)
class BootTest {
  private static final String PROVIDER = "--spring.profiles.active=provider";
  private static ServerCnxnFactory zooKeeper;

  @BeforeAll
  static void startZooKeeper(@TempDir Path folder) throws Exception {
    System.setProperty("zookeeper.forceSync", "no");
    var loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    zooKeeper = ServerCnxnFactory.createFactory(loopback, 100);
    zooKeeper.startup(new ZooKeeperServer(folder.toFile(), folder.toFile(), 3000));
  }

  @AfterAll
  static void stopZooKeeper() {
    zooKeeper.shutdown();
  }

  @Test
  void runsOnTheBootAndTheNettyThatItIsMeantFor() {
    assertThat(SpringBootVersion.getVersion()).startsWith(System.getProperty("expected.boot"));
    assertThat(Version.identify())
        .containsKeys("netty-transport", "netty-buffer")
        .allSatisfy(
            (artifact, version) ->
                assertThat(version.artifactVersion())
                    .as(artifact)
                    .startsWith(System.getProperty("expected.netty")));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneApplicationServesAndAnotherCalls(boolean lazy) {
    String laziness = "--spring.main.lazy-initialization=" + lazy;
    try (var provider = run(ProviderApplication.class, PROVIDER, laziness);
        var consumer = run(ConsumerApplication.class, laziness)) {
      assertThat(consumer.getBean(ConsumerApplication.class).welcome("Ann"))
          .isEqualTo("Hello, Ann");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void servicesAreRegisteredAfterTheRunnersUnlessToldOtherwise(boolean afterRunners) {
    var seen = new ArrayList<Integer>();
    CommandLineRunner runner = arguments -> seen.add(listed());
    var application = new SpringApplication(ProviderApplication.class);
    application.addInitializers(
        context -> context.getBeanFactory().registerSingleton("runner", runner));

    try (var provider =
        application.run(
            PROVIDER,
            "--covey.register-after-runners=" + afterRunners,
            "--zookeeper=127.0.0.1:" + zooKeeper.getLocalPort())) {
      assertThat(provider.isRunning()).isTrue();
      seen.add(listed());
    }

    assertThat(seen).containsExactly(afterRunners ? 0 : 1, 1);
  }

  @Test
  void aConsumerThatHasSavedItsProvidersStartsAgainAndHeedsARule(@TempDir Path folder)
      throws Exception {
    String saved = "--dubbo.registry.file=" + folder.resolve("saved.json");
    String node = "/dubbo/config/dubbo/example.Greeter:1.0:north.configurators";
    String rule =
        "key: north/example.Greeter:1.0\nconfigs: [{side: consumer, parameters: {mock: 'force:return ruled'}}]";
    try (var provider = run(ProviderApplication.class, PROVIDER);
        var client =
            CuratorFrameworkFactory.newClient(
                "127.0.0.1:" + zooKeeper.getLocalPort(), new RetryOneTime(100))) {
      client.start();
      client.create().creatingParentsIfNeeded().forPath(node, rule.getBytes(UTF_8));
      try {
        run(ConsumerApplication.class, saved).close();
        try (var again = run(ConsumerApplication.class, saved)) {
          assertThat(folder.resolve("saved.json")).exists();
          assertThat(again.getBean(ConsumerApplication.class).welcome("Ann")).isEqualTo("ruled");
          assertThat(provider.isRunning()).isTrue();
        }
      } finally {
        client.delete().forPath(node);
      }
    }
  }

  private static int listed() {
    var folder =
        zooKeeper.getZooKeeperServer().getZKDatabase().getNode("/dubbo/example.Greeter/providers");
    return folder == null ? 0 : folder.getChildren().size();
  }

  @Test
  void aValueThatIsOverriddenNeedNotResolve() {
    String address = "--dubbo.registry.address=zookeeper://127.0.0.1:" + zooKeeper.getLocalPort();

    try (var provider = SpringApplication.run(ProviderApplication.class, PROVIDER, address)) {
      assertThat(provider.isRunning()).isTrue();
      assertThat(listed()).isOne();
    }
  }

  @Test
  void itCanBeTurnedOff() {
    try (var provider = run(ProviderApplication.class, PROVIDER, "--dubbo.enabled=FALSE ")) {
      assertThat(provider.getBeansOfType(Covey.class)).isEmpty();
      assertThat(provider.getBeansOfType(Greeter.class)).isEmpty();
    }
  }

  @Test
  void aMistakeNamesTheKeyAndWhereItWasSet() {
    assertThatThrownBy(
            () -> run(ProviderApplication.class, PROVIDER, "--dubbo.provider.retries=many"))
        .hasStackTraceContaining("dubbo.provider.retries in commandLineArgs")
        .hasStackTraceContaining("retries is \"many\"");
  }

  private static ConfigurableApplicationContext run(Class<?> application, String... arguments) {
    var all = new ArrayList<>(List.of(arguments));
    all.add("--zookeeper=127.0.0.1:" + zooKeeper.getLocalPort());
    return SpringApplication.run(application, all.toArray(String[]::new));
  }
}
