package io.covey.cluster.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class ConditionParserTest {
  private static final URL CONSUMER = URL.valueOf("consumer://198.51.100.7/x");
  private static final List<String> WORDS = List.of("a", "b", "c");

  @Property(seed = "7", tries = 1000)
  void generatedTermsMeanWhatTheySayHoweverTheyAreSpaced(@ForAll long seed) {
    var random = new Random(seed);
    Supplier<String> space = () -> " \t".substring(0, random.nextInt(3));
    var parameters = new HashMap<String, String>();
    var text = new StringJoiner("&");
    boolean expected = true;
    for (String key : List.of("x", "y", "z").subList(0, 1 + random.nextInt(3))) {
      if (random.nextInt(4) > 0) {
        parameters.put(key, WORDS.get(random.nextInt(3)));
      }
      List<String> values = WORDS.subList(random.nextInt(2), 2 + random.nextInt(2));
      boolean negated = random.nextBoolean();
      text.add(
          space.get()
              + key
              + space.get()
              + (negated ? "!=" : "=")
              + space.get()
              + String.join(space.get() + "," + space.get(), values));
      expected &= parameters.containsKey(key) && values.contains(parameters.get(key)) != negated;
    }

    Terms then = Condition.parse("=>" + text, false).destinations().get(0).then();

    assertThat(then.onProviders(CONSUMER).test(URL.of("dubbo", "h", 1, "x", parameters)))
        .as("%s on %s", text, parameters)
        .isEqualTo(expected);
  }

  @Property(seed = "8", tries = 3000)
  void anyTextEitherParsesAndEvaluatesOrIsRefusedWithAReason(
      @ForAll
          @Chars({'a', '1', ' ', '=', '>', '!', '&', ',', '*', '~', '$', '[', ']'})
          @StringLength(max = 14)
          String text) {
    Condition condition;
    try {
      condition = Condition.parse(text, false);
    } catch (IllegalArgumentException e) {
      assertThat(e).hasMessageContaining("expected");
      return;
    }
    for (Condition.Destination to : condition.destinations()) {
      assertThat(to.then().onProviders(CONSUMER).test(CONSUMER)).as("no key is present").isFalse();
    }
  }
}
