package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.covey.rpc.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SnapshotTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  private static Snapshot.Reference referenceOf(Covey covey) {
    return covey.snapshot().references().get(0);
  }

  @Test
  void aRunningCallShowsOnBothSidesAndEarlierSnapshotsStayAsTheyWere() throws Exception {
    try (var gate = new Gate()) {
      Covey provider = fleet.provider(gate::pass);
      Covey consumer = fleet.start("consumer");
      CompletableFuture<String> call = Fleet.reference(consumer).get().greetLater("Ann");
      gate.awaitCall();

      Snapshot serving = provider.snapshot();
      Snapshot.Reference calling = referenceOf(consumer);
      gate.open();
      call.join();

      assertThat(serving.application()).isEqualTo("provider");
      assertThat(serving.registries())
          .extracting(Snapshot.Registry::address, Snapshot.Registry::connected)
          .containsExactly(tuple(fleet.zooKeeper(), true));
      assertThat(serving.ports().get(0).pools())
          .extracting(Snapshot.Pool::name, Snapshot.Pool::threads, Snapshot.Pool::busy)
          .containsExactly(tuple("shared", 200, 1));
      assertThat(serving.services())
          .extracting(Snapshot.Service::registered, Snapshot.Service::callsInFlight)
          .containsExactly(tuple(true, 1L));
      assertThat(calling.callsInFlight()).isOne();
      assertThat(calling.providers())
          .extracting(Snapshot.Provider::address, Snapshot.Provider::callsInFlight)
          .containsExactly(tuple(serving.services().get(0).addresses().get(0), 1));
      Fleet.await().until(() -> referenceOf(consumer).callsInFlight() == 0);
    }
  }

  @Test
  void settingsSayWhoChoseThemAndNoSecretShows() throws Exception {
    Covey provider = fleet.start("provider");
    provider.service(Greeter.class, Greeter.of(name -> name)).token("hush").retries(7).export();
    Covey consumer =
        fleet.start("consumer", RegistryConfig.of("zookeeper://ann:hush@" + fleet.zooKeeper()));
    Fleet.reference(consumer).method("greet", method -> method.retries(1)).get();

    assertThat(referenceOf(consumer).settings())
        .extracting(
            one -> one.method() + ':' + one.name() + '=' + one.value() + ", " + one.origin())
        .contains(
            ":cluster=failover, the default",
            ":timeout=60000, set by the consumer",
            ":retries=7, set by the provider",
            "greet:retries=1, set by the consumer for the method");
    assertThat(List.of(provider.snapshot(), consumer.snapshot()).toString()).doesNotContain("hush");
  }

  @Test
  void theProvidersOfAllGroupsAreListed() throws Exception {
    Covey provider = fleet.start("provider");
    provider.service(Greeter.class, Greeter.of(name -> name)).group("east").export();
    provider.service(Greeter.class, Greeter.of(name -> name)).group("west").export();
    Covey consumer = fleet.start("consumer");
    Fleet.reference(consumer).group("*").get();

    assertThat(referenceOf(consumer).providers())
        .extracting(Snapshot.Provider::key)
        .containsExactly("east/io.covey.Greeter", "west/io.covey.Greeter");
  }

  @Test
  void failbackShowsWhatWaitsAndWhatIsLost() throws Exception {
    Covey consumer = fleet.own(Fleet.builder("consumer").build());
    Greeter greeter =
        Fleet.reference(consumer)
            .url("dubbo://" + fleet.deadAddress())
            .check(false)
            .cluster("failback")
            .parameter("failbacktasks", "2")
            .parameter("failback.period", "600000")
            .get();

    IntStream.range(0, 5).forEach(i -> greeter.greet("Ann"));

    Snapshot.Reference reference = referenceOf(consumer);
    assertThat(reference.available()).isFalse();
    assertThat(reference.failbackWaiting()).isEqualTo(2);
    assertThat(reference.failbackDrops()).isEqualTo(3);
  }

  @Test
  void coveyRunsAndCanBeReflectedOnWithoutMicrometer() throws Exception {
    var urls = new ArrayList<java.net.URL>();
    for (String entry :
        System.getProperty("java.class.path").split(java.io.File.pathSeparator, -1)) {
      if (!entry.contains("micrometer")) {
        urls.add(Path.of(entry).toUri().toURL());
      }
    }
    try (var bare =
        new URLClassLoader(
            urls.toArray(java.net.URL[]::new), ClassLoader.getPlatformClassLoader())) {
      assertThatThrownBy(() -> bare.loadClass("io.micrometer.observation.Observation"))
          .isInstanceOf(ClassNotFoundException.class);
      var application =
          (Callable<?>) bare.loadClass(Bare.class.getName()).getConstructor().newInstance();

      assertThat(application.call()).isEqualTo("Ann, 1 provider");
      assertThat(bare.loadClass(Covey.Builder.class.getName()).getDeclaredMethods()).isNotEmpty();
    }
  }

  /** An application for a class loader of its own. */
  public static final class Bare implements Callable<String> {
    @Override
    public String call() {
      var builder = Covey.builder("bare").host("127.0.0.1").port(0);
      try (Covey covey = builder.classLoader(getClass().getClassLoader()).build()) {
        URL url = covey.service(Greeter.class, Greeter.of(name -> name)).export().urls().get(0);
        Greeter greeter =
            covey
                .reference(Greeter.class)
                .url("dubbo://" + url.getAddress())
                .timeout(Duration.ofMinutes(1))
                .get();
        return greeter.greet("Ann")
            + ", "
            + covey.snapshot().references().get(0).providers().size()
            + " provider";
      }
    }
  }
}
