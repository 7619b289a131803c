package io.covey.cluster.internal.rule;

import io.covey.internal.text.Spelling;
import io.covey.internal.text.Text;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Finds the parts of a rule that match none of the providers that are running. That is often a
 * typing error.
 */
public final class RuleCoverage {
  private static final Set<String> KEYS_OF_CALLS =
      Set.of("method", "methods", "host", "application");

  private final List<URL> providers;
  private final List<URL> consumers;
  private final List<String> warnings = new ArrayList<>();

  private RuleCoverage(List<URL> providers, List<URL> consumers) {
    this.providers = providers;
    this.consumers = consumers;
  }

  /**
   * Takes a text that has passed {@link RuleKey#check}, and the providers and consumers that it
   * concerns.
   */
  public static List<String> warnings(
      RuleKey key, String text, List<URL> providers, List<URL> consumers) {
    var coverage = new RuleCoverage(providers, consumers);
    if (!providers.isEmpty() && RuleYaml.load(text) instanceof Map<?, ?> loaded) {
      switch (key.kind()) {
        case CONDITION -> Condition.parseRule(text).forEach(coverage::checkCondition);
        case TAG -> coverage.checkTags(RuleYaml.of(loaded), TagRule.parse(text));
        case CONFIGURATION -> RuleYaml.of(loaded).children("configs").forEach(coverage::checkItem);
      }
    }
    return coverage.warnings.stream().distinct().toList();
  }

  private void checkCondition(Condition condition) {
    condition.when().valuesByKey().forEach(this::checkCallTerm);
    for (Condition.Destination destination : condition.destinations()) {
      int before = warnings.size();
      destination.then().valuesByKey().forEach(this::checkProviderTerm);
      boolean matched =
          consumers.stream()
              .anyMatch(
                  consumer ->
                      providers.stream().anyMatch(destination.then().onProviders(consumer)));
      if (!matched && warnings.size() == before) {
        warnings.add(
            "a destination of \"" + Text.printable(condition.text()) + "\" matches no provider");
      }
    }
  }

  private void checkCallTerm(String key, List<String> values) {
    if (key.equals("method") || key.equals("methods")) {
      Set<String> methods =
          providers.stream()
              .flatMap(url -> Text.commaList(url.getParameter("methods", "*")).stream())
              .collect(Collectors.toSet());
      for (String value : values) {
        if (!methods.contains("*")
            && !value.startsWith("$")
            && methods.stream().noneMatch(ValuePattern.of(value))) {
          warnings.add(
              "no provider has the method "
                  + Text.printable(value)
                  + Spelling.suggestion(value, methods));
        }
      }
    } else if (consumers.stream().allMatch(consumer -> Terms.urlValue(key, consumer) == null)) {
      Spelling.nearest(key, KEYS_OF_CALLS)
          .ifPresent(
              meant ->
                  warnings.add(
                      "no consumer has the key "
                          + Text.printable(key)
                          + "; did you mean "
                          + meant
                          + '?'));
    }
  }

  private void checkProviderTerm(String key, List<String> values) {
    Set<String> present =
        providers.stream()
            .map(url -> Terms.urlValue(key, url))
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    Set<String> keys =
        providers.stream()
            .flatMap(url -> url.getParameters().keySet().stream())
            .collect(Collectors.toSet());
    for (String value : values) {
      if (!value.startsWith("$") && present.stream().noneMatch(ValuePattern.of(value))) {
        warnings.add(
            "no provider has "
                + Text.printable(key + " = " + value)
                + (present.isEmpty() ? Spelling.suggestion(key, keys) : ""));
      }
    }
  }

  private void checkTags(RuleYaml written, TagRule rule) {
    written.children("tags").forEach(tag -> tag.texts("addresses").forEach(this::checkAddress));
    for (TagRule.Tag tag : rule.tags()) {
      if (!tag.byAddress()) {
        check(tag.members(), "the tag " + Text.printable(tag.name()) + " matches no provider");
      }
    }
  }

  private void checkItem(RuleYaml item) {
    item.texts("providerAddresses").forEach(this::checkAddress);
    if (item.text("side", "").equalsIgnoreCase("provider")) {
      item.texts("addresses").forEach(this::checkAddress);
    }
  }

  private void checkAddress(String address) {
    check(
        AddressPattern.parse(address),
        "the address " + Text.printable(address) + " matches no provider");
  }

  private void check(Predicate<URL> test, String otherwise) {
    if (providers.stream().noneMatch(test)) {
      warnings.add(otherwise);
    }
  }
}
