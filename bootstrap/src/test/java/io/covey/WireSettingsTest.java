package io.covey;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.ConfigurationException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireSettingsTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  private static void assertRefused(ThrowingCallable start, String message) {
    assertThatThrownBy(start)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "payload, 8M, a whole number",
    "heartbeat, -1, a whole number",
    "serialization, kryo, hessian2",
    "dynamic, yes, true or false"
  })
  void aBadOneStopsStartUpBeforeAnyPeerIsMet(String key, String value, String expected)
      throws Exception {
    Covey covey = fleet.provider(name -> name);
    var service = covey.service(Greeter.class, Greeter.of(name -> name)).version("2");
    var reference = covey.reference(Greeter.class).version("3").check(false);
    var application =
        Fleet.builder("shop").protocol(ProtocolConfig.onPort(0).parameter(key, value));
    String message = key + " is \"" + value + "\"; expected " + expected;

    assertRefused(service.parameter(key, value)::export, message);
    assertRefused(reference.parameter(key, value)::get, message);
    assertRefused(application::build, message);
  }

  @Test
  void aUrlWithoutAnAddressIsRefusedEvenUnchecked() {
    Covey covey = fleet.own(Fleet.builder("shop").build());

    assertRefused(covey.reference(Greeter.class).url(";").check(false)::get, "url is \";\"");
  }

  @Test
  void aBadUrlIsQuotedWithoutItsLogin() {
    Covey covey = fleet.own(Fleet.builder("shop").build());

    assertRefused(
        covey.reference(Greeter.class).url("http://ann:secret@127.0.0.1:1")::get,
        "url is \"http://***@127.0.0.1:1\"");
  }
}
