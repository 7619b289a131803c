package io.covey.internal.setting;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Function;

/**
 * A named setting: its default, and the one place where its text becomes a value.
 *
 * @param <T> the type of its value
 */
public final class Setting<T> {
  private final String name;
  private final T defaultValue;
  private final String expected;
  private final Function<String, T> parser;

  private Setting(String name, T defaultValue, String expected, Function<String, T> parser) {
    this.name = name;
    this.defaultValue = defaultValue;
    this.expected = expected;
    this.parser = parser;
  }

  /** A setting whose parser rejects bad text with an {@link IllegalArgumentException}. */
  public static <T> Setting<T> of(
      String name, T defaultValue, String expected, Function<String, T> parser) {
    return new Setting<>(name, defaultValue, expected, parser);
  }

  public static Setting<String> text(String name, String defaultValue) {
    return of(name, defaultValue, "text", text -> text);
  }

  public static Setting<Boolean> flag(String name, boolean defaultValue) {
    return flag(name, defaultValue, "true or false");
  }

  public static Setting<Boolean> flag(String name, boolean defaultValue, String expected) {
    return of(
        name,
        defaultValue,
        expected,
        text ->
            switch (text.toLowerCase(Locale.ROOT)) {
              case "true" -> true;
              case "false" -> false;
              default -> throw new IllegalArgumentException();
            });
  }

  public static Setting<Integer> number(String name, int defaultValue) {
    return of(name, defaultValue, "a whole number", Integer::valueOf);
  }

  public static Setting<Integer> number(String name, int defaultValue, int min) {
    return of(
        name,
        defaultValue,
        "a whole number, " + min + " or more",
        text -> inRange(text, min, Integer.MAX_VALUE));
  }

  public static Setting<Integer> number(String name, int defaultValue, int min, int max) {
    return of(
        name,
        defaultValue,
        "a whole number from " + min + " to " + max,
        text -> inRange(text, min, max));
  }

  public static Setting<Duration> millis(String name, long defaultMillis, int minMillis) {
    return of(
        name,
        Duration.ofMillis(defaultMillis),
        "a whole number of milliseconds, " + minMillis + " or more",
        text -> Duration.ofMillis(inRange(text, minMillis, Integer.MAX_VALUE)));
  }

  private static int inRange(String text, int min, int max) {
    int value = Integer.parseInt(text);
    if (value < min || value > max) {
      throw new IllegalArgumentException();
    }
    return value;
  }

  public String name() {
    return name;
  }

  public T defaultValue() {
    return defaultValue;
  }

  /** The URL's value, or the default if it is absent or blank. */
  public T from(URL url) {
    String text = url.getParameter(name);
    return text == null || text.isBlank() ? defaultValue : parse(name, text);
  }

  /**
   * Parses a value.
   *
   * @param key how the user spelled the setting, such as {@code find.timeout}
   * @throws ConfigurationException naming the key, the value and what is expected
   */
  public T parse(String key, String text) {
    try {
      return parser.apply(text.strip());
    } catch (IllegalArgumentException e) {
      boolean explained = e.getMessage() != null && !(e instanceof NumberFormatException);
      throw ConfigurationException.badValue(
          key, text, explained ? expected + " (" + e.getMessage() + ")" : expected);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
