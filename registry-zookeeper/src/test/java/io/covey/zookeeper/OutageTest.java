package io.covey.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.registry.Registry;
import io.covey.registry.Registry.Category;
import io.covey.registry.Registry.Handle;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What needs a server that the test can stop. */
final class OutageTest extends RegistryFixture {
  private TestingServer server;
  private String address;

  @BeforeEach
  void startServer() throws Exception {
    server = closing(EmbeddedServer.start());
    address = server.getConnectString();
  }

  @Test
  void checkFailsNamingTheAddressAndTheWayOut() throws Exception {
    server.stop();

    assertThatThrownBy(() -> connect("ann:sesame@" + address, "timeout=300"))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(address, "300 ms", "check=\"false\"")
        .hasMessageNotContaining("sesame");
    awaitNoClientThreads();
  }

  @Test
  void backupServesWhenTheFirstServerIsDown() throws Exception {
    TestingServer backup = closing(EmbeddedServer.start());
    server.stop();

    assertThat(connect(address, "backup=" + backup.getConnectString()).isAvailable()).isTrue();
  }

  @Test
  void withoutTheCheckItWarnsOnceAndCatchesUpWhenTheServerStarts() throws Exception {
    server.stop();
    Registry registry = connect(address, "check=false");
    Handle registration = registry.register(provider(1));
    var heard = new Heard<List<URL>>();
    registry.watch(CONSUMER, Category.PROVIDERS, heard);

    eventually(() -> assertThat(warnings.containing(address)).isNotEmpty());
    // Long enough for several attempts.
    Thread.sleep(2_000);
    assertThat(warnings.containing(address))
        .singleElement()
        .asString()
        .contains("cannot be reached");
    assertThat(registry.isAvailable()).isFalse();
    assertThat(registration.established()).isNotDone();
    assertThat(heard.states).isEmpty();

    server.restart();
    established(registration);
    heard.awaitLast(List.of(provider(1)));
  }

  @Test
  void nodesAndWatchesReturnWhenTheServerComesBackWithNoData() throws Exception {
    Registry registry = connect(address, "");
    established(registry.register(provider(1)));
    var heard = watch(registry);

    server.close();
    closing(EmbeddedServer.start(server.getPort()));

    var newcomer = watch(connect(address, ""));
    newcomer.awaitLast(List.of(provider(1)));
    established(connect(address, "").register(provider(2)));
    eventually(() -> assertThat(heard.last()).containsExactlyInAnyOrder(provider(1), provider(2)));
  }

  @Test
  void closingDuringAnOutageLeavesNoThread() throws Exception {
    Registry registry = connect(address, "");
    Handle registration = established(registry.register(provider(1)));
    server.stop();
    eventually(() -> assertThat(warnings.containing("cannot be reached")).isNotEmpty());

    registry.close();

    assertThat(registration.cancel()).isCompleted();
    awaitNoClientThreads();
  }

  private static void awaitNoClientThreads() {
    eventually(
        () ->
            assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .noneMatch(name -> name.matches("covey-.*|Curator-.*|.*-(Send|Event)Thread.*")));
  }
}
