package io.covey.cluster.internal.rule;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One value of a condition: text, a wildcard or a range of whole numbers. */
final class ValuePattern {
  private static final Pattern RANGE = Pattern.compile("(-?[0-9]{1,18})?~(-?[0-9]{1,18})?");

  private ValuePattern() {}

  static Predicate<String> of(String pattern) {
    Matcher range = RANGE.matcher(pattern);
    if (pattern.length() < 2 || !range.matches()) {
      return glob(pattern);
    }
    long min = range.group(1) == null ? Long.MIN_VALUE : Long.parseLong(range.group(1));
    long max = range.group(2) == null ? Long.MAX_VALUE : Long.parseLong(range.group(2));
    return value -> {
      try {
        long number = Long.parseLong(value);
        return number >= min && number <= max;
      } catch (NumberFormatException e) {
        return false;
      }
    };
  }

  /** As in Dubbo, only the last star is a wildcard. */
  static Predicate<String> glob(String pattern) {
    int star = pattern.lastIndexOf('*');
    if (star < 0) {
      return pattern::equals;
    }
    String prefix = pattern.substring(0, star);
    String suffix = pattern.substring(star + 1);
    return value -> value.startsWith(prefix) && value.endsWith(suffix);
  }
}
