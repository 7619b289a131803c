package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.registry.Registry;
import io.covey.registry.Registry.Category;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import javax.security.auth.login.AppConfigurationEntry;
import javax.security.auth.login.AppConfigurationEntry.LoginModuleControlFlag;
import javax.security.auth.login.Configuration;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Servers that are there but do not serve this client, and what it says about them. */
final class UnusableServersTest extends RegistryFixture {
  @TempDir Path folder;

  private void setProperty(String key, String value) {
    System.setProperty(key, value);
    closing(() -> System.clearProperty(key));
  }

  /** The address of a server that gives this answer to {@code srvr}. */
  private String answering(String status) throws IOException {
    var listener = closing(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
    Callable<Void> answer =
        () -> {
          while (true) {
            try (Socket client = listener.accept()) {
              client.getInputStream().readNBytes(4);
              client.getOutputStream().write(status.getBytes(UTF_8));
            }
          }
        };
    new Thread(new FutureTask<>(answer)).start();
    return "127.0.0.1:" + listener.getLocalPort();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aServerThatIsTooOldFailsStartUpWithTheVersionNeeded(boolean check) throws IOException {
    String old =
        answering("Zookeeper version: 3.4.14-4c25d48, built on 03/06/2019\nMode: standalone\n");
    assertThatThrownBy(() -> connect(old, "check=" + check))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("3.4.14", "3.5 or later")
        .hasMessageNotContaining("timeout");
  }

  @Test
  void serversThatAreReadOnlyAreNamedAsTheCause() throws IOException {
    String readOnly = answering("Zookeeper version: 3.9.6\nMode: read-only\n");
    assertThatThrownBy(() -> connect(readOnly, "timeout=2000"))
        .hasMessageContainingAll("read-only", "quorum")
        .hasMessageNotContaining("Correct the address");
  }

  @Test
  void aPathInTheAddressIsWarnedOf() throws Exception {
    connect(closing(EmbeddedServer.start()).getConnectString() + "/prod", "");
    assertThat(warnings.containing("/prod"))
        .singleElement()
        .asString()
        .contains("ignored", "group");
  }

  @Test
  void aListThatIsTooLargeIsNamedAndStopsCostingTheConnection() throws Exception {
    String address = closing(EmbeddedServer.start()).getConnectString();
    CuratorFramework client = plainClient(address);
    for (int port = 1; port <= 40; port++) {
      client
          .create()
          .creatingParentsIfNeeded()
          .forPath(node(provider(port, "note=" + "x".repeat(1000))));
    }
    setProperty("jute.maxbuffer", "20000");
    Registry registry = connect(address, "");

    var watch = registry.watch(CONSUMER, Category.PROVIDERS, urls -> {});
    assertThat(failureOf(watch.established()))
        .hasMessageContainingAll(providers, "40 entries", "jute.maxbuffer=20000");
    established(registry.register(provider(100)));
    for (int i = 0; i < 20; i++) {
      Thread.sleep(50);
      assertThat(registry.isAvailable()).isTrue();
    }
  }

  @Test
  void afterARefusedLoginItIsUnavailableUntilALaterOneIsAccepted() throws Exception {
    var password = new AtomicReference<>("sesame");
    Configuration.setConfiguration(
        new Configuration() {
          @Override
          public AppConfigurationEntry[] getAppConfigurationEntry(String section) {
            Map<String, String> options =
                section.equals("Server")
                    ? Map.of("user_ann", "sesame")
                    : Map.of("username", "ann", "password", password.get());
            return new AppConfigurationEntry[] {
              new AppConfigurationEntry(
                  "org.apache.zookeeper.server.auth.DigestLoginModule",
                  LoginModuleControlFlag.REQUIRED,
                  options)
            };
          }
        });
    closing(() -> Configuration.setConfiguration(null));
    setProperty("zookeeper.fips-mode", "false");
    setProperty("zookeeper.sasl.client.canonicalize.hostname", "false");
    ServerCnxnFactory server = EmbeddedServer.withData(folder, "127.0.0.1", 0);
    closing(server::shutdown);
    String address = "localhost:" + server.getLocalPort();
    Registry registry = connect(address, "");
    established(registry.register(provider(1)));

    password.set("wrong");
    ZooKeeperServer running = server.getZooKeeperServer();
    running.getZKDatabase().getSessions().forEach(running::expire);
    eventually(() -> assertThat(warnings.containing("refuses the SASL login")).isNotEmpty());
    eventually(() -> assertThat(registry.isAvailable()).isFalse());
    assertThatThrownBy(() -> connect(address, "timeout=2000")).hasMessageContaining("SASL login");

    password.set("sesame");
    eventually(() -> assertThat(running.getZKDatabase().getNode(node(provider(1)))).isNotNull());
    assertThat(registry.isAvailable()).isTrue();
  }

  @Test
  void aSilentServerIsNotReportedAsAvailableWhileItIsWaitedFor() throws Exception {
    var link =
        closing(
            new Link(
                InetSocketAddress.createUnresolved(
                    "127.0.0.1", closing(EmbeddedServer.start()).getPort())));
    Registry registry = connect(link.address(), "");
    link.freeze();
    var registration = registry.register(provider(1));
    eventually(() -> assertThat(warnings.containing("stopped answering")).isNotEmpty());
    assertThat(registry.isAvailable()).isFalse();

    link.cut();
    link.restore();
    established(registration);
    assertThat(registry.isAvailable()).isTrue();
  }
}
