package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.net.InetAddress;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

class BadInputTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  private static void assertRefused(ThrowingCallable start, String... words) {
    assertThatThrownBy(start)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(words);
  }

  @ParameterizedTest
  @CsvSource({
    "cluster, failovr, failover",
    "greet.cluster, failovr, failfast",
    "loadbalance, randm, random",
    "retries, two, a whole number",
    "timeout, 1s, milliseconds",
    "greet.timeout, 0, 1 or more",
    "weight, 1.5, a whole number",
    "sticky, yes, true or false"
  })
  void aBadCallSettingStopsServiceAndReferenceAlike(String key, String value, String expected)
      throws Exception {
    Covey covey = fleet.own(Fleet.builder("shop").build());
    var service = covey.service(Greeter.class, Greeter.of(name -> name));
    var reference = covey.reference(Greeter.class).url(fleet.deadAddress()).check(false);
    String[] words = {"io.covey.Greeter", key.replace("greet.", "") + " is \"" + value, expected};

    assertRefused(service.parameter(key, value)::export, words);
    assertRefused(reference.parameter(key, value)::get, words);
  }

  @Test
  void aRefusedServiceIsNotRegistered() throws Exception {
    var service = fleet.provider(name -> name).service(Greeter.class, Greeter.of(name -> name));

    assertRefused(service.version("2").cluster("nope")::export, "cluster is \"nope\"");
    assertThat(fleet.listed()).hasSize(1);
  }

  @Test
  void badNamesAndAddressesAreNamedWithWhatIsExpected() {
    Covey covey = fleet.own(Fleet.builder("shop").build());

    assertRefused(() -> Covey.builder("my shop"), "application name is \"my shop\"");
    assertRefused(Fleet.builder("shop").port(70_000)::build, "port is \"70000\"", "65535");
    assertRefused(Fleet.builder("shop").registry("nacos://127.0.0.1")::build, "nacos", "zookeeper");
    assertRefused(() -> Fleet.reference(covey).method("gret", m -> m.retries(1)), "gret", "greet");
    assertRefused(Fleet.reference(covey).url("tri://127.0.0.1:1")::get, "tri://", "dubbo://");
    assertRefused(Fleet.reference(covey).registries("east")::get, "registry is \"east\"");
    assertRefused(Fleet.reference(covey)::get, "configure a registry");
  }

  @Test
  void aPortInUseIsNamed() {
    int taken = fleet.unlistedProvider(name -> name).getPort();
    Covey covey = fleet.own(Covey.builder("shop").host(Fleet.HOST).port(taken).build());

    assertRefused(
        covey.service(Greeter.class, Greeter.of(name -> name))::export, String.valueOf(taken));
  }

  @Test
  void anUnreachableRegistryStopsStartUpUnlessCheckIsOff() throws Exception {
    String dead = fleet.deadAddress();
    var registry = RegistryConfig.of(dead).parameter("timeout", "200");

    assertRefused(Fleet.builder("shop").registry(registry)::build, dead, "check=\"false\"");

    Covey unchecked = fleet.own(Fleet.builder("shop").registry(registry.check(false)).build());
    assertThat(unchecked.service(Greeter.class, Greeter.of(name -> name)).export().urls())
        .hasSize(1);
  }

  @Test
  void noProviderStopsAReference() throws Exception {
    fleet.provider(name -> name);

    assertRefused(
        fleet.reference().version("2.0")::get,
        "No provider of io.covey.Greeter:2.0",
        "check=\"false\"");
  }

  @Test
  void aProviderThatRefusesConnectionsStopsAReference() throws Exception {
    String dead = fleet.deadAddress();

    assertRefused(fleet.reference().url(dead)::get, dead, "check=\"false\"");
  }

  @ParameterizedTest
  @CsvSource({
    "no magic, 474554202f20485454502f312e310d0a0d0a",
    "negative length, dabbc2000000000000000001ffffffff",
    "a body that is not Hessian, dabbc200000000000000000100000003404040",
    "a body that is cut short, dabbc20000000000000000010000004005"
  })
  void aMalformedFrameCostsOnlyItsOwnConnection(String defect, String hex) throws Exception {
    try (var gate = new Gate()) {
      URL provider = fleet.unlistedProvider(gate::pass);
      Greeter greeter = fleet.reference().url(provider.getAddress()).retries(0).get();
      CompletableFuture<String> running = greeter.greetLater("Ann");
      gate.awaitCall();

      try (var socket = new Socket(InetAddress.getLoopbackAddress(), provider.getPort())) {
        socket.setSoTimeout((int) Fleet.PATIENCE.toMillis());
        socket.getOutputStream().write(HexFormat.of().parseHex(hex));
        socket.shutdownOutput();
        socket.getInputStream().readAllBytes();
      }
      gate.open();

      assertThat(running).as(defect).succeedsWithin(Fleet.PATIENCE).isEqualTo("Ann");
      assertThat(greeter.greet("Bob")).as(defect).isEqualTo("Bob");
    }
  }

  @Test
  void aMalformedRegistryEntryIsSkippedWithOneWarning() throws Exception {
    List<String> warnings = recordWarnings();
    fleet.list("garbage");
    fleet.provider(name -> "first");
    Greeter greeter = fleet.reference().get();
    assertThat(greeter.greet("Ann")).isEqualTo("first");

    fleet.provider(name -> "second");
    Fleet.await().until(() -> greeter.greet("Ann").equals("second"));

    assertThat(warnings).filteredOn(warning -> warning.contains("garbage")).hasSize(1);
  }

  private List<String> recordWarnings() {
    var warnings = new CopyOnWriteArrayList<String>();
    var appender =
        new AppenderBase<ILoggingEvent>() {
          @Override
          protected void append(ILoggingEvent event) {
            warnings.add(event.getFormattedMessage());
          }
        };
    var logger = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("io.covey");
    appender.start();
    logger.addAppender(appender);
    fleet.own(() -> logger.detachAppender(appender));
    return warnings;
  }
}
