package io.covey.cluster.internal.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.text.Text;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A {@code mock} setting, taken apart.
 *
 * @param force whether to make no remote call at all
 * @param argument the value to return, or the name of a class; empty for the default
 * @param text the setting as written
 */
public record MockSpec(boolean force, Action action, String argument, String text) {
  /** What the mock does. */
  public enum Action {
    RETURN,
    THROW,
    CALL
  }

  private static final Pattern FORM =
      Pattern.compile(
          "(?:(force|fail)(?:\\s*:\\s*|$))?(?:(return|throw)(?:\\s+|$))?(.*)", Pattern.DOTALL);

  /** As in a URL, such as {@code force:return+null}. After a plain space, a + or a % is itself. */
  private static final Pattern ENCODED = Pattern.compile("[\\w:]*+[+%].*", Pattern.DOTALL);

  private static final Pattern CLASS_NAME = Pattern.compile("[\\p{L}\\p{N}_$.#-]*");

  static Optional<MockSpec> parse(String text) {
    if (Text.isOff(text)) {
      return Optional.empty();
    }
    Matcher form =
        FORM.matcher(ENCODED.matcher(text).matches() ? URLDecoder.decode(text, UTF_8) : text);
    if (!form.matches()) {
      throw new IllegalArgumentException();
    }
    Action action =
        form.group(2) == null
            ? Action.CALL
            : Action.valueOf(form.group(2).toUpperCase(Locale.ROOT));
    String argument = form.group(3).strip();
    if (action != Action.RETURN && !CLASS_NAME.matcher(argument).matches()) {
      throw new IllegalArgumentException();
    }
    if (action == Action.CALL
        && (argument.equalsIgnoreCase("true") || argument.equals("default"))) {
      argument = "";
    }
    return Optional.of(new MockSpec("force".equals(form.group(1)), action, argument, text));
  }

  /** Whether the text is a mock that loads no class, which is all that a provider may ask for. */
  static boolean loadsNoClass(String text) {
    try {
      return parse(text.strip())
          .map(
              spec ->
                  spec.action == Action.RETURN
                      || (spec.action == Action.THROW && spec.argument.isEmpty()))
          .orElse(true);
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
