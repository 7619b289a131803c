package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.RpcContext;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What a consumer's extensions see of {@link RpcContext}, and what they can change through it. */
class ConsumerContextTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  /** Runs a scenario for each place of an extension, in each style of call. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @MethodSource("placesAndStyles")
  @interface Everywhere {}

  static Stream<Arguments> placesAndStyles() {
    return Stream.of(Script.Place.values())
        .flatMap(place -> Stream.of(Style.values()).map(style -> Arguments.of(place, style)));
  }

  /** Answers with the attachment that the argument names. */
  private String mirror() {
    return fleet
        .unlistedProvider(key -> RpcContext.getServerAttachment().getAttachment(key))
        .getAddress();
  }

  private ReferenceBuilder<Greeter> reference(Script script) {
    return Fleet.reference(fleet.own(script.application("web"))).url(mirror());
  }

  private static void set(String key, String value) {
    RpcContext.getContext().setAttachment(key, value);
  }

  @Everywhere
  void whatAnExtensionSetsGoesWithItsOwnCallAndNoOther(Script.Place place, Style style) {
    var user = new AtomicReference<String>();
    Script identify =
        Script.before(
            () -> {
              if (user.get() != null) {
                set("user", user.get());
              }
            });
    Greeter greeter = place.on(reference(identify)).get();
    Greeter other = reference(identify).get();

    var seen = new ArrayList<String>();
    for (String name : Arrays.asList("ann", "bob", null, "cy")) {
      user.set(name);
      seen.add(style.greet(greeter, "user"));
    }
    seen.add(style.greet(other, "user"));

    assertThat(seen).containsExactly("ann", "bob", null, "cy", null);
  }
}
