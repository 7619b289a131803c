package io.covey.cluster.internal.rule;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.rpc.URL;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * One condition of a routing rule. Immutable.
 *
 * @param text as written, for messages
 * @param destinations one is drawn by weight; with none, matching calls get no provider at all
 * @param force whether a call fails, or ignores the condition, when no destination has a provider
 */
public record Condition(String text, Terms when, List<Destination> destinations, boolean force) {
  /** The providers that the terms select, and their share of the calls. */
  public record Destination(Terms then, int weight) {}

  private static final int DEFAULT_WEIGHT = 100;

  /**
   * The conditions of a rule in YAML, in order; none if it is disabled.
   *
   * @throws IllegalArgumentException saying what is wrong
   */
  public static List<Condition> parseRule(String yaml) {
    RuleYaml rule = RuleYaml.of(RuleYaml.load(yaml));
    String version = rule.text("configVersion", "").toLowerCase(Locale.ROOT);
    if (version.compareTo("v3.1") > 0) {
      throw rule.bad("configVersion", "v2.7, v3.0 or v3.1");
    }
    rule.required("conditions");
    boolean force = rule.flag("force", false);
    List<Condition> conditions =
        version.equals("v3.1")
            ? rule.children("conditions").stream().map(entry -> weighted(entry, force)).toList()
            : rule.texts("conditions").stream().map(text -> parse(text, force)).toList();
    return rule.flag("enabled", true) ? conditions : List.of();
  }

  /** The condition in a {@code route://} or {@code condition://} URL, unless it is turned off. */
  static Optional<Condition> parseLegacy(URL url) {
    String type =
        url.getProtocol().equals("route")
            ? url.getParameter("router", "condition")
            : url.getProtocol();
    if (!RuleUrl.flag(url, "enabled", true)) {
      return Optional.empty();
    } else if (!type.equals("condition")) {
      throw new IllegalArgumentException("router is \"" + type + "\"; expected condition");
    }
    String text = URLDecoder.decode(url.getParameter("rule", ""), UTF_8);
    return Optional.of(parse(text, RuleUrl.flag(url, "force", false)));
  }

  static Condition parse(String text, boolean force) {
    if (text.isBlank()) {
      throw new IllegalArgumentException("a condition is empty; expected when => then");
    }
    int arrow = text.indexOf("=>");
    String then = text.substring(arrow < 0 ? 0 : arrow + 2).strip();
    return new Condition(
        text.strip(),
        when(text.substring(0, Math.max(arrow, 0))),
        then.isEmpty() || then.equalsIgnoreCase("false")
            ? List.of()
            : List.of(new Destination(Terms.parse(then), DEFAULT_WEIGHT)),
        force);
  }

  private static Condition weighted(RuleYaml entry, boolean force) {
    entry.allowOnly("from", "to", "force");
    if (entry.has("from")) {
      entry.child("from").allowOnly("match");
    }
    String from = entry.has("from") ? entry.child("from").text("match", "") : "";
    var destinations = new ArrayList<Destination>();
    var text = new StringJoiner(" | ", from + " => ", "");
    for (RuleYaml to : entry.children("to")) {
      to.allowOnly("match", "weight");
      String match = to.text("match", "");
      text.add(match);
      if (!match.equalsIgnoreCase("false")) {
        destinations.add(new Destination(Terms.parse(match), to.count("weight", DEFAULT_WEIGHT)));
      }
    }
    return new Condition(
        text.toString().strip(), when(from), List.copyOf(destinations), entry.flag("force", force));
  }

  private static Terms when(String text) {
    return Terms.parse(text.strip().equalsIgnoreCase("true") ? "" : text);
  }
}
