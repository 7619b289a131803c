package io.covey.demo.tour;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Counts the consumer's output: who answered, and what failed. */
final class Tally {
  private static final Pattern GREETING = Pattern.compile("Hello .*, from (\\S+)");

  private final Map<String, Integer> answers = new TreeMap<>();

  /** Every line that is no greeting, so that no failure can go unnoticed. */
  private final List<String> complaints = new ArrayList<>();

  void add(String line) {
    Matcher greeting = GREETING.matcher(line);
    if (greeting.matches()) {
      answers.merge(greeting.group(1), 1, Integer::sum);
    } else {
      complaints.add(line);
    }
  }

  int answersFrom(String provider) {
    return answers.getOrDefault(provider, 0);
  }

  int answered() {
    return answers.values().stream().mapToInt(Integer::intValue).sum();
  }

  long failed() {
    return complaints.stream().filter(line -> line.startsWith("Failed:")).count();
  }

  List<String> complaints() {
    return complaints;
  }
}
