package org.apache.dubbo.common.utils;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Small tools for text. Null counts as empty. */
public final class StringUtils {
  public static final String EMPTY_STRING = "";

  private StringUtils() {}

  public static int length(@Nullable CharSequence text) {
    return text == null ? 0 : text.length();
  }

  public static boolean isEmpty(@Nullable String text) {
    return length(text) == 0;
  }

  public static boolean isNotEmpty(@Nullable String text) {
    return !isEmpty(text);
  }

  public static boolean isBlank(@Nullable CharSequence text) {
    return text == null || text.toString().isBlank();
  }

  public static boolean isNotBlank(@Nullable CharSequence text) {
    return !isBlank(text);
  }

  public static boolean hasText(@Nullable CharSequence text) {
    return !isBlank(text);
  }

  /** Whether there is at least one, and none is empty. */
  public static boolean isNoneEmpty(@Nullable String @Nullable ... texts) {
    return texts != null
        && texts.length > 0
        && Arrays.stream(texts).noneMatch(StringUtils::isEmpty);
  }

  public static boolean isAnyEmpty(@Nullable String @Nullable ... texts) {
    return !isNoneEmpty(texts);
  }

  public static boolean isEquals(@Nullable String one, @Nullable String other) {
    return Objects.equals(one, other);
  }

  /** Whether it is made of digits, with no sign. */
  public static boolean isNumber(@Nullable String text) {
    return text != null && text.matches("\\d+");
  }

  public static boolean isNumeric(@Nullable String text, boolean allowDot) {
    return text != null && !text.isEmpty() && text.matches(allowDot ? "\\d*\\.?\\d*" : "\\d+");
  }

  /** 0 for anything but digits. */
  public static int parseInteger(@Nullable String text) {
    return isNumber(text) ? Integer.parseInt(text) : 0;
  }

  /** 0 for anything but digits. */
  public static long parseLong(@Nullable String text) {
    return isNumber(text) ? Long.parseLong(text) : 0;
  }

  /** Whether a list with commas has the value. */
  public static boolean isContains(@Nullable String list, @Nullable String value) {
    return list != null && isContains(list.split("\\s*,+\\s*", -1), value);
  }

  public static boolean isContains(String @Nullable [] values, @Nullable String value) {
    return values != null && isNotEmpty(value) && Arrays.asList(values).contains(value);
  }

  public static @Nullable String trim(@Nullable String text) {
    return text == null ? null : text.trim();
  }

  public static @Nullable String replace(
      @Nullable String text, @Nullable String target, @Nullable String replacement) {
    return text == null || isEmpty(target) || replacement == null
        ? text
        : text.replace(target, replacement);
  }

  public static @Nullable String repeat(@Nullable String text, int times) {
    return text == null ? null : text.repeat(Math.max(0, times));
  }

  public static @Nullable String removeEnd(@Nullable String text, @Nullable String end) {
    return text == null || end == null || !text.endsWith(end)
        ? text
        : text.substring(0, text.length() - end.length());
  }

  public static String[] split(@Nullable String text, char separator) {
    return isEmpty(text)
        ? new String[0]
        : requireNonNull(text).split(Pattern.quote(String.valueOf(separator)), -1);
  }

  public static List<String> splitToList(@Nullable String text, char separator) {
    return new ArrayList<>(Arrays.asList(split(text, separator)));
  }

  public static String join(String @Nullable [] items) {
    return join(items, "");
  }

  public static String join(String @Nullable [] items, char separator) {
    return join(items, String.valueOf(separator));
  }

  public static String join(String @Nullable [] items, String separator) {
    return items == null ? "" : String.join(separator, items);
  }

  public static String join(@Nullable Collection<String> items, String separator) {
    return items == null ? "" : String.join(separator, items);
  }

  /** The exception's class and message on one line, and then its stack trace. */
  public static String toString(Throwable thrown) {
    String message = thrown.getMessage();
    return toString(thrown.getClass().getName() + (message == null ? "" : ": " + message), thrown);
  }

  /** The message on one line, and then the stack trace. */
  public static String toString(String message, Throwable thrown) {
    var text = new StringWriter().append(message).append('\n');
    thrown.printStackTrace(new PrintWriter(text, true));
    return text.toString();
  }
}
