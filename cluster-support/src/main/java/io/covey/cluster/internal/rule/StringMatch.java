package io.covey.cluster.internal.rule;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The matcher that tag and configuration rules use for a value, which may be absent. */
final class StringMatch {
  private StringMatch() {}

  static Predicate<@Nullable String> parse(RuleYaml match) {
    match.allowOnly("exact", "prefix", "regex", "wildcard", "empty", "noempty");
    Predicate<String> test;
    if (match.has("exact")) {
      test = match.text("exact")::equals;
    } else if (match.has("prefix")) {
      String prefix = match.text("prefix");
      test = value -> value.startsWith(prefix);
    } else if (match.has("regex")) {
      test = Pattern.compile(match.text("regex")).asMatchPredicate();
    } else if (match.has("wildcard")) {
      String wildcard = match.text("wildcard");
      test = value -> wildcard.equals("*") || wildcard.equals(value);
    } else if (match.has("empty")) {
      return Objects::isNull;
    } else {
      match.required("noempty");
      test = value -> true;
    }
    return value -> value != null && test.test(value);
  }

  /**
   * Parses a list of {@code key} and {@code value} entries. Parameters match if every entry does.
   */
  static Predicate<Function<String, @Nullable String>> parseParameters(List<RuleYaml> entries) {
    var tests = new ArrayList<Predicate<Function<String, @Nullable String>>>();
    for (RuleYaml entry : entries) {
      String key = entry.text("key");
      Predicate<@Nullable String> value = parse(entry.child("value"));
      tests.add(parameters -> value.test(parameters.apply(key)));
    }
    return tests.stream().reduce(Predicate::and).orElse(parameters -> true);
  }
}
