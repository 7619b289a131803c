package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.URL;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Providers that are listed but turn calls away, on real sockets. */
class UnwillingProvidersTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  interface Older {
    String wave();
  }

  private static void assertLosesNoCall(Greeter greeter, Style style) {
    assertThat(Stream.generate(() -> style.greet(greeter, "Ann")).limit(200)).containsOnly("Ann");
  }

  @ParameterizedTest
  @EnumSource
  void aProviderThatLacksTheMethodCostsNoCall(Style style) throws Exception {
    Covey older = fleet.own(Fleet.builder("older").build());
    URL url =
        older
            .service(Older.class, () -> "bye")
            .parameter("path", Greeter.class.getName())
            .export()
            .urls()
            .get(0);
    fleet.list(url.withParameter("interface", Greeter.class.getName()).toFullString());
    fleet.provider(name -> name);

    assertLosesNoCall(fleet.reference().cluster("failfast").get(), style);
  }

  @ParameterizedTest
  @EnumSource
  void norDoAddressesThatNowRunAnotherApplication(Style style) throws Exception {
    URL live = fleet.unlistedProvider(name -> name);
    fleet.list(live.toFullString());
    for (int i = 0; i < 2; i++) {
      fleet.list(
          live.withAddress(Fleet.HOST, fleet.unlisted(Older.class, () -> "bye").getPort())
              .toFullString());
    }

    assertLosesNoCall(fleet.reference().parameter("retry.budget.min", "0").get(), style);
  }

  @ParameterizedTest
  @EnumSource
  void theLiveEntryIsUsedAlthoughACrashedOneIsLater(Style style) throws Exception {
    URL live =
        fleet
            .start("shop")
            .service(Greeter.class, Greeter.of(name -> name))
            .parameter("token", "new")
            .export()
            .urls()
            .get(0);
    long later = Long.parseLong(live.getParameter("timestamp")) + 60_000;
    fleet.list(
        live.withParameter("token", "old")
            .withParameter("timestamp", String.valueOf(later))
            .toFullString());

    assertLosesNoCall(fleet.reference().retries(0).get(), style);
  }
}
