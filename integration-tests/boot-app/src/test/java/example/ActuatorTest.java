package example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import example.consumer.ConsumerApplication;
import example.provider.ProviderApplication;
import io.covey.spring.ReadinessGate;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ConfigurableApplicationContext;

/** What an operator reads over HTTP from an application that only added Actuator. */
@Timeout(180)
class ActuatorTest {
  private ServerCnxnFactory zooKeeper;

  @BeforeEach
  void startZooKeeper(@TempDir Path folder) throws Exception {
    System.setProperty("zookeeper.forceSync", "no");
    var loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    zooKeeper = ServerCnxnFactory.createFactory(loopback, 100);
    zooKeeper.startup(new ZooKeeperServer(folder.toFile(), folder.toFile(), 3000));
  }

  @AfterEach
  void stopZooKeeper() {
    zooKeeper.shutdown();
  }

  @Test
  void healthTheSnapshotAndMetersAreServed() throws Exception {
    String registry = "--zookeeper=127.0.0.1:" + zooKeeper.getLocalPort();
    try (var provider =
            SpringApplication.run(
                ProviderApplication.class, registry, "--spring.profiles.active=provider");
        var consumer =
            SpringApplication.run(
                ConsumerApplication.class,
                registry,
                "--spring.main.web-application-type=servlet",
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--management.endpoints.web.exposure.include=health,covey,prometheus",
                "--management.endpoint.health.show-details=always")) {
      consumer.getBean(ConsumerApplication.class).welcome("Ann");

      assertThat(get(consumer, "health/covey")).contains("\"status\":\"UP\"", "\"connected\"");
      assertThat(get(consumer, "covey"))
          .contains("\"key\":\"north/example.Greeter:1.0\"", "\"ejected\":false")
          .contains("\"origin\":\"set by the consumer\"");
      assertThat(get(consumer, "prometheus"))
          .containsPattern("covey_consumer_calls_seconds_count\\{.*outcome=\"success\".*} 1")
          .containsPattern("covey_consumer_providers\\{.*state=\"healthy\".*} 1");
      if (!SpringBootVersion.getVersion().startsWith("2.")) { // Its Micrometer has no observations.
        assertThat(get(consumer, "prometheus"))
            .containsPattern("covey_observed_attempt_seconds_count\\{.*} 1")
            .doesNotContainPattern("(?m)^covey_\\w+\\{(?!application=)");
      }

      provider.close();
      while (!get(consumer, "health/covey").contains("\"status\":\"DOWN\"")) {
        Thread.sleep(20);
      }
      assertThat(get(consumer, "health/covey"))
          .contains("\"unavailable\":[\"north/example.Greeter:1.0\"]");
    }
  }

  @Test
  void anApplicationIsNotReadyUntilItsGateHasOpenedAndItsServicesAreRegistered() throws Exception {
    var open = new CompletableFuture<Void>();
    try (var provider = gated(() -> open)) {
      assertThat(get(provider, "health/readiness")).contains("OUT_OF_SERVICE");
      assertThat(get(provider, "health/covey")).contains("OUT_OF_SERVICE", "ReadinessGate");
      assertThat(get(provider, "health/liveness")).contains("UP");

      open.complete(null);

      while (!get(provider, "health/readiness").contains("UP")) {
        Thread.sleep(20);
      }
      assertThat(
              zooKeeper
                  .getZooKeeperServer()
                  .getZKDatabase()
                  .getNode("/dubbo/example.Greeter/providers")
                  .getChildren())
          .hasSize(1);
      assertThat(get(provider, "health/covey")).contains("\"status\":\"UP\"");
    }
  }

  @Test
  void anApplicationWhoseGateFailsIsNotReady() throws Exception {
    try (var provider =
        gated(() -> CompletableFuture.failedFuture(new IOException("no catalogue")))) {
      assertThat(get(provider, "health/readiness")).contains("OUT_OF_SERVICE");
      assertThat(get(provider, "health"))
          .doesNotStartWith("{\"status\":\"UP\"")
          .contains("OUT_OF_SERVICE");
    }
  }

  @Test
  void theMetersOfObservationsCanBeDropped() throws Exception {
    String registry = "--zookeeper=127.0.0.1:" + zooKeeper.getLocalPort();
    try (var provider =
            SpringApplication.run(
                ProviderApplication.class, registry, "--spring.profiles.active=provider");
        var consumer =
            SpringApplication.run(
                ConsumerApplication.class,
                registry,
                "--spring.main.web-application-type=servlet",
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--management.endpoints.web.exposure.include=prometheus",
                "--management.metrics.enable.covey.observed=false")) {
      consumer.getBean(ConsumerApplication.class).welcome("Ann");

      assertThat(get(consumer, "prometheus"))
          .contains("covey_consumer_calls")
          .doesNotContain("covey_observed");
    }
  }

  private ConfigurableApplicationContext gated(ReadinessGate gate) {
    var application = new SpringApplication(ProviderApplication.class);
    application.addInitializers(
        context -> context.getBeanFactory().registerSingleton("gate", gate));
    return application.run(
        "--zookeeper=127.0.0.1:" + zooKeeper.getLocalPort(),
        "--spring.profiles.active=provider",
        "--spring.main.web-application-type=servlet",
        "--server.address=127.0.0.1",
        "--server.port=0",
        "--management.endpoint.health.probes.enabled=true",
        "--management.endpoint.health.show-details=always");
  }

  private static String get(ConfigurableApplicationContext from, String path) throws IOException {
    String port = from.getEnvironment().getProperty("local.server.port");
    var url = URI.create("http://127.0.0.1:" + port + "/actuator/" + path).toURL();
    var http = (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
    http.setRequestProperty("Accept", "*/*");
    try (var body = http.getResponseCode() < 400 ? http.getInputStream() : http.getErrorStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }
}
