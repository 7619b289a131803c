package io.covey.cluster.internal.rule;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.rpc.URL;
import java.util.List;
import java.util.function.Consumer;

/** Reads a text as each kind of rule. Only {@link IllegalArgumentException} may be thrown. */
public final class RuleFuzzer {
  private static final List<Consumer<String>> PARSERS =
      List.of(
          Condition::parseRule,
          TagRule::parse,
          text -> ConfigItem.parseRule(text, null),
          text -> Condition.parse(text, false),
          text -> Condition.parseLegacy(URL.valueOf(text)),
          text -> ConfigItem.parseLegacy(URL.valueOf(text)));

  private RuleFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    for (Consumer<String> parser : PARSERS) {
      try {
        parser.accept(text);
      } catch (IllegalArgumentException refused) {
        // It is not a rule of this kind.
      }
    }
  }
}
