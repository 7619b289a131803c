package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.example.Greeter;
import io.covey.Covey;
import io.covey.rpc.ConfigurationException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A ZooKeeper that speaks only TLS and wants a client certificate, in a JVM of its own. */
@Tag("slow")
class ZooKeeperTlsTest {
  @TempDir static Path folder;
  private static Process server;
  private static Identity zooKeeper;
  private static Identity application;
  private static int port;

  @BeforeAll
  static void startServer() throws Exception {
    zooKeeper = Identity.generate(folder, "zookeeper", "127.0.0.1");
    application = Identity.generate(folder, "application", "127.0.0.1");
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    var settings = new Properties();
    settings.putAll(
        Map.of(
            "dataDir", folder.resolve("data").toString(),
            "secureClientPort", String.valueOf(port),
            "secureClientPortAddress", "127.0.0.1",
            "serverCnxnFactory", "org.apache.zookeeper.server.NettyServerCnxnFactory",
            "admin.enableServer", "false",
            "ssl.keyStore.location", folder.resolve("zookeeper.p12").toString(),
            "ssl.keyStore.password", "changeit",
            "ssl.trustStore.location", application.certificate(),
            "ssl.trustStore.type", "PEM"));
    try (var out = Files.newOutputStream(folder.resolve("zoo.cfg"))) {
      settings.store(out, null);
    }
    server =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "org.apache.zookeeper.server.ZooKeeperServerMain",
                folder.resolve("zoo.cfg").toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    start("127.0.0.1", trusting(zooKeeper) + withKey() + "&timeout=60000").close();
  }

  @AfterAll
  static void stopServer() throws InterruptedException {
    server.destroyForcibly().waitFor();
  }

  private static String trusting(Identity server) {
    return "&ssl.trustStore.type=PEM&ssl.trustStore.location=" + server.certificate();
  }

  private static String withKey() {
    return "&ssl.keyStore.password=changeit&ssl.keyStore.location="
        + folder.resolve("application.p12");
  }

  private static Covey start(String host, String settings) {
    String address = "zookeeper://%s:%d?file=false%s".formatted(host, port, settings);
    return Covey.builder("shop").host("127.0.0.1").port(0).registry(address).build();
  }

  @Test
  void providerAndConsumerMeet() {
    String settings = trusting(zooKeeper) + withKey() + "&timeout=60000";
    try (Covey shop = start("127.0.0.1", settings);
        Covey web = start("localhost", settings + "&ssl.hostnameVerification=false")) {
      shop.service(Greeter.class, name -> "Hello " + name).export();
      assertThat(web.reference(Greeter.class).timeout(Duration.ofMinutes(1)).get().greet("Ann"))
          .isEqualTo("Hello Ann");
      assertThat(shop.snapshot().toString()).doesNotContain("changeit");
    }
  }

  @Test
  void theSystemPropertiesOfZooKeepersClientCountToo() {
    Map<String, String> properties =
        Map.of(
            "zookeeper.client.secure", "true",
            "zookeeper.ssl.trustStore.location", zooKeeper.certificate(),
            "zookeeper.ssl.trustStore.type", "PEM",
            "zookeeper.ssl.keyStore.location", folder.resolve("application.p12").toString(),
            "zookeeper.ssl.keyStore.password", "changeit");
    properties.forEach(System::setProperty);
    try (Covey shop = start("127.0.0.1", "&timeout=60000")) {
      assertThat(shop.snapshot().registries().get(0).connected()).isTrue();
    } finally {
      properties.keySet().forEach(System::clearProperty);
    }
  }

  @Test
  void eachWayToFailSaysWhy() throws Exception {
    Map<String, List<String>> failures =
        Map.of(
            "need TLS", List.of("127.0.0.1", ""),
            "TLS failed: PKIX", List.of("127.0.0.1", trusting(application) + withKey()),
            "No name matching localhost", List.of("localhost", trusting(zooKeeper) + withKey()),
            "client certificate", List.of("127.0.0.1", trusting(zooKeeper)),
            "ssl.keyStore.location is",
                List.of("127.0.0.1", withKey() + "&ssl.keyStore.password=wrong"),
            "ssl.trustStore.location is \"absent.pem\"",
                List.of("127.0.0.1", "&ssl.trustStore.location=absent.pem"),
            "no setting ssl.truststore", List.of("127.0.0.1", "&ssl.truststore=a.pem"));
    var checks = new ArrayList<FutureTask<Void>>();
    failures.forEach(
        (why, client) ->
            checks.add(
                new FutureTask<>(
                    () ->
                        assertThatThrownBy(
                                () -> start(client.get(0), client.get(1) + "&timeout=6000").close())
                            .isInstanceOf(ConfigurationException.class)
                            .hasMessageContaining(why)
                            .hasMessageNotContaining("changeit"),
                    null)));
    checks.forEach(check -> new Thread(check).start()); // Several wait for their timeout.
    for (FutureTask<Void> check : checks) {
      check.get();
    }
  }
}
