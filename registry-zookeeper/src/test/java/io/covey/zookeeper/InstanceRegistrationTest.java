package io.covey.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.internal.text.Text;
import io.covey.registry.Registry;
import io.covey.registry.Registry.Handle;
import io.covey.registry.internal.store.Metadata;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.curator.framework.api.transaction.CuratorOp;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class InstanceRegistrationTest extends DiscoveryFixture {
  private List<URL> servicesAt(int port) throws Exception {
    return Metadata.services(read(revisions + '/' + revisionAt(port)));
  }

  @ParameterizedTest
  @CsvSource({
    "'', '', 1, 1",
    "register.mode=interface, '', 1, 0",
    "register-mode=Instance, '', 0, 1",
    "'', register.mode=instance, 0, 1",
    "register.mode=all, register.mode=instance, 1, 1"
  })
  void theModeChoosesTheLevels(String ofRegistry, String ofProvider, int entries, int listed)
      throws Exception {
    established(connect(ofRegistry).register(shop(1, ofProvider)));

    assertThat(children(providers)).hasSize(entries);
    assertThat(children(instances)).hasSize(listed);
  }

  @Test
  void aBadModeIsRefused() {
    assertThatThrownBy(() -> connect("register.mode=both"))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("register.mode", "both", "all, interface or instance");
  }

  @Test
  void aConsumerIsNoInstance() throws Exception {
    established(connect("register.mode=instance").register(consumer("application=shop")));

    assertThat(children(root)).containsExactly("demo.Greeter");
  }

  @Test
  void applicationsThatStartTogetherAreAllMapped() throws Exception {
    write(mapping, "old");
    List<Registry> registries = Stream.generate(() -> connect("")).limit(4).toList();

    IntStream.range(0, 4)
        .mapToObj(i -> registries.get(i).register(shop(i + 1, "application=app" + i)))
        .toList()
        .forEach(RegistryFixture::established);

    assertThat(Text.commaList(read(mapping)))
        .containsExactlyInAnyOrder("old", "app0", "app1", "app2", "app3");
  }

  @Test
  void theRevisionFollowsTheServices() throws Exception {
    Registry registry = connect("");
    Handle blue = established(registry.register(shop(1, "group=blue")));
    String justBlue = revisionAt(1);

    Handle red = established(registry.register(shop(1, "group=red")));
    assertThat(servicesAt(1)).extracting(URL::getGroup).containsExactly("blue", "red");
    assertThat(children(revisions)).as("for consumers that are behind").contains(justBlue);

    done(red.cancel());
    assertThat(revisionAt(1)).isEqualTo(justBlue);

    done(blue.cancel());
    assertThat(children(instances)).isEmpty();
    eventually(() -> assertThat(children(revisions)).isEmpty());
  }

  @Test
  void aReplacedUrlLeavesNoGap() throws Exception {
    Registry registry = connect("register.mode=instance");
    Handle old = established(registry.register(shop(1, "weight=1")));
    var heard = watch(connect(""));

    established(registry.register(shop(1, "weight=2")));
    done(old.cancel());

    heard.awaitLast(List.of(shop(1, "weight=2")));
    assertThat(heard.states).hasSize(2);
  }

  @Test
  void eachPortIsAnInstance() throws Exception {
    Registry registry = connect("register.mode=instance");
    List<URL> urls = List.of(shop(1, ""), shop(2, ""), shop(3, "weight=5"));
    urls.forEach(url -> established(registry.register(url)));

    assertThat(watch(connect("")).last()).isEqualTo(urls);
    assertThat(children(revisions)).hasSize(2);
  }

  @Test
  void instancesShareMetadataUntilTheLastHasGone() throws Exception {
    Registry first = connect("");
    Registry second = connect("");
    established(first.register(shop(1, "")));
    established(second.register(shop(2, "timestamp=2000")));
    String shared = revisions + '/' + revisionAt(1);
    long created = others.checkExists().forPath(shared).getCzxid();
    assertThat(revisionAt(2)).isEqualTo(revisionAt(1));
    assertThat(instanceMetadata(2).path("timestamp").asText()).isEqualTo("2000");

    first.close();
    eventually(() -> assertThat(children(shared)).hasSize(1));
    assertThat(others.checkExists().forPath(shared).getCzxid()).isEqualTo(created);

    second.close();
    eventually(() -> assertThat(children(revisions)).isEmpty());
  }

  @Test
  void fewOldRevisionsLinger() throws Exception {
    Registry registry = connect("register.mode=instance");
    for (int i = 0; i < 20; i++) {
      established(registry.register(shop(1, "version=" + i)));
    }

    assertThat(servicesAt(1)).hasSize(20);
    assertThat(children(revisions)).hasSize(9);
  }

  @Test
  void whatIsDamagedIsWrittenAgain() throws Exception {
    established(connect("").register(shop(1, "")));
    String instance = instances + "/127.0.0.1:1";
    String metadata = revisions + '/' + revisionAt(1);

    for (String path : List.of(instance, metadata, mapping)) {
      String good = read(path);
      write(path, "");
      eventually(() -> assertThat(read(path)).isEqualTo(good));

      var deletes =
          new ArrayList<>(children(path).stream().map(name -> path + '/' + name).toList());
      deletes.add(path);
      var operations = new ArrayList<CuratorOp>();
      for (String node : deletes) {
        operations.add(others.transactionOp().delete().forPath(node));
      }
      others.transaction().forOperations(operations);
      eventually(() -> assertThat(others.checkExists().forPath(path)).isNotNull());
      assertThat(read(path)).isEqualTo(good);
    }
  }

  @Test
  void providerAndConsumerMeetAgainOnAServerThatLostItsData() throws Exception {
    TestingServer lost = closing(EmbeddedServer.start());
    String address = lost.getConnectString();
    Registry provider = connect(address, "register.mode=instance&session=4000");
    Handle old = established(provider.register(shop(1, "weight=1")));
    var heard = watch(connect(address, "session=4000"));

    lost.close();
    provider.register(shop(1, "weight=2"));
    var gone = old.cancel();
    closing(EmbeddedServer.start(lost.getPort()));

    heard.awaitLast(List.of(shop(1, "weight=2")));
    done(gone);
  }

  @Test
  void aRestartedProviderTakesOverItsOldNode() throws Exception {
    Registry crashed = connect("");
    established(crashed.register(shop(1, "token=old")));

    established(connect("").register(shop(1, "token=new")));
    crashed.close();

    assertThat(servicesAt(1)).extracting(url -> url.getParameter("token")).containsExactly("new");
    eventually(() -> assertThat(children(revisions)).containsExactly(revisionAt(1)));
  }

  @Test
  void tooMuchMetadataIsRefusedAndTheRestStays() throws Exception {
    Registry registry = connect("register.mode=instance");
    established(registry.register(shop(1, "")));

    Handle huge = registry.register(shop(1, "group=huge&note=" + "x".repeat(1_000_000)));

    assertThat(failureOf(huge.established())).hasMessageContaining("register.mode=interface");
    done(huge.cancel());
    assertThat(servicesAt(1)).hasSize(1);
  }
}
