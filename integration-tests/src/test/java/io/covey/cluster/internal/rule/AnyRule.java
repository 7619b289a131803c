package io.covey.cluster.internal.rule;

import java.util.List;

/** Reaches the rule parsers from outside their package. */
public final class AnyRule {
  private AnyRule() {}

  /** The tags, items or conditions of a rule, whose kind its contents tell. */
  public static List<?> parse(String yaml) {
    if (yaml.contains("tags:")) {
      return TagRule.parse(yaml).tags();
    }
    return yaml.contains("configs:") ? ConfigItem.parseRule(yaml, null) : Condition.parseRule(yaml);
  }
}
