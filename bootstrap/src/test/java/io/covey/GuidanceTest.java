package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.RpcException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Covey tells someone who has made a mistake, and that it is quiet when nobody has. */
class GuidanceTest {
  private static final String GREETER = Greeter.class.getName();

  @RegisterExtension final Fleet fleet = new Fleet();

  private final Logged logged = fleet.own(new Logged());

  @ParameterizedTest
  @CsvSource({"north,1.0", "south,2.0", "'',''", "'east,west',2.0", "*,1.0"})
  void aWrongGroupOrVersionIsAnsweredWithWhatIsRegistered(String group, String version)
      throws Exception {
    fleet
        .start("shop")
        .service(Greeter.class, Greeter.of(name -> name))
        .group("north")
        .version("2.0")
        .export();
    String registered = "north/" + GREETER + ":2.0";

    assertThatThrownBy(fleet.reference().group(group).version(version)::get)
        .hasMessageContainingAll(registered, "group and version")
        .hasMessageNotContaining("Start a provider first");

    Greeter unchecked = fleet.reference().group(group).version(version).check(false).get();
    Fleet.await()
        .untilAsserted(
            () ->
                assertThatThrownBy(() -> unchecked.greet("Ann")).hasMessageContaining(registered));
  }

  @Test
  void withNoProviderAtAllTheAdviceIsToStartOne() throws Exception {
    assertThatThrownBy(fleet.reference()::get)
        .hasMessageContaining("lists none. Start a provider first");
  }

  @ParameterizedTest
  @CsvSource({
    "failback.stor, failback.store",
    "failback-store, failback.store",
    "retryOn, retry.on",
    "idempotant, idempotent",
    "Timeout, timeout",
    "greet.retires, greet.retries"
  })
  void aMistypedSettingOfAReferenceGetsOneWarning(String typed, String meant) throws Exception {
    Covey covey = fleet.own(Fleet.builder("web").build());
    for (int i = 0; i < 2; i++) {
      covey.reference(Greeter.class).parameter("scope", "local").parameter(typed, "1").get();
    }

    assertThat(logged.warnings())
        .singleElement()
        .asString()
        .contains(typed, "did you mean " + meant + "?");
  }

  @Test
  void mistypedSettingsOfAnApplicationAPortAndAServiceGetWarnings() {
    Covey covey =
        fleet.own(
            Covey.builder("shop")
                .host(Fleet.HOST)
                .parameter("serialize.alow", "com.example.")
                .protocol(ProtocolConfig.onPort(0).parameter("treads", "5"))
                .build());
    covey
        .service(Greeter.class, Greeter.of(name -> name))
        .parameter("wieght", "5")
        .parameter("serialize.allow", "a.")
        .export();

    assertThat(logged.warnings()).hasSize(4);
    assertThat(String.join(" ", logged.warnings()))
        .contains(
            "mean serialize.allow?", "mean threads?", "mean weight?", "only on the application");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "region",
        "zone",
        "env",
        "owner",
        "cost",
        "tags",
        "executor",
        "greet.timeout",
        "retry.on",
        "height"
      })
  void labelsAndRealSettingsGetNoWarning(String key) {
    fleet
        .own(Fleet.builder("web").build())
        .reference(Greeter.class)
        .parameter("scope", "local")
        .parameter(key, key.equals("retry.on") ? "java.lang.Error" : "1")
        .get();

    assertThat(logged.warnings()).isEmpty();
  }

  @Test
  void aWildcardInTheAllowListGetsAWarning(@TempDir Path folder) throws Exception {
    Files.writeString(
        Files.createDirectory(folder.resolve("security")).resolve("serialize.allowlist"),
        "com.example.*\ncom.fine.\n");
    var loader =
        fleet.own(
            new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader()));

    fleet.own(Fleet.builder("web").classLoader(loader).build());

    assertThat(logged.warnings())
        .singleElement()
        .asString()
        .contains("com.example.*", "\"com.example.\"", "serialize.allowlist");
  }

  @Test
  void aMistypedSettingOfARegistryGetsAWarning() throws Exception {
    fleet.start(
        "web",
        RegistryConfig.of("zookeeper://" + fleet.zooKeeper() + "?sesion=5000&register-mode=all"));

    assertThat(logged.warnings())
        .singleElement()
        .asString()
        .contains("sesion", "did you mean session?");
  }

  static final class SoldOut extends RuntimeException {}

  @Test
  void anExceptionThatArrivesAsAStandInGetsOneHint() {
    IntSupplier thrower =
        () -> {
          throw new SoldOut();
        };
    IntSupplier remote =
        fleet.direct(IntSupplier.class, fleet.unlisted(IntSupplier.class, thrower)).get();

    for (int i = 0; i < 3; i++) {
      assertThatThrownBy(remote::getAsInt).isExactlyInstanceOf(RuntimeException.class);
    }

    assertThat(logged.warnings())
        .singleElement()
        .asString()
        .contains(SoldOut.class.getName(), "RuntimeException", "serialize.allow");
  }

  @Test
  void aPortInUseComesWithTheWayOut() {
    int taken = fleet.unlistedProvider(name -> name).getPort();
    Covey second = fleet.own(Covey.builder("second").host(Fleet.HOST).port(taken).build());

    assertThatThrownBy(second.service(Runnable.class, () -> {})::export)
        .hasMessageContainingAll("port " + taken, "another port", "-1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "remote"})
  void anApplicationThatReferencesItsOwnServiceStartsWithOneLineAndStopsWithoutAWarning(
      String scope) throws Exception {
    Covey covey = fleet.provider(name -> name);
    assertThat(Fleet.reference(covey).parameter("scope", scope).get().greet("Ann"))
        .isEqualTo("Ann");

    covey.close();

    assertThat(logged.warnings()).isEmpty();
    assertThat(logged.at(Level.INFO))
        .filteredOn(line -> line.startsWith("Registered"))
        .singleElement()
        .asString()
        .contains(GREETER, fleet.zooKeeper());
  }

  @Test
  void withTheRegistryTurnedOffAnUncheckedReferenceStartsAndItsCallsSayWhyTheyFail() {
    Covey covey = fleet.own(Fleet.builder("web").registry("N/A").build());
    Greeter greeter = Fleet.reference(covey).check(false).get();

    assertThatThrownBy(() -> greeter.greet("Ann"))
        .isInstanceOf(RpcException.class)
        .hasMessageContaining("N/A");
    assertThatThrownBy(Fleet.reference(covey)::get)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining("check");
    assertThat(Fleet.reference(covey).check(false).mock("return nobody").get().greet("Ann"))
        .isEqualTo("nobody");

    covey.service(Greeter.class, Greeter.of(name -> name)).export();
    assertThat(greeter.greet("Ann")).isEqualTo("Ann");
  }

  @ParameterizedTest
  @CsvSource({"filter", "interceptor"})
  void anExtensionThatIsNamedInAPlainParameterGetsAWarning(String key) {
    fleet
        .own(Fleet.builder("web").build())
        .reference(Greeter.class)
        .parameter("scope", "local")
        .parameter(key, "tenant")
        .get();

    assertThat(logged.warnings()).singleElement().asString().contains("no effect", key + "s(...)");
  }
}
