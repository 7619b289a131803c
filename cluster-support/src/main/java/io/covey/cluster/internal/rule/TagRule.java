package io.covey.cluster.internal.rule;

import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The dynamic tags of one provider application. Immutable.
 *
 * @param force whether a call for a tag that has no provider fails, or goes to untagged ones
 */
public record TagRule(List<Tag> tags, boolean force) {
  public static final TagRule NONE = new TagRule(List.of(), false);

  /**
   * One tag.
   *
   * @param byAddress whether the rule lists its members by address. Such a tag exists even while it
   *     has no provider
   */
  public record Tag(String name, Predicate<URL> members, boolean byAddress) {}

  /**
   * Parses a rule in YAML.
   *
   * @throws IllegalArgumentException saying what is wrong
   */
  public static TagRule parse(String yaml) {
    RuleYaml rule = RuleYaml.of(RuleYaml.load(yaml));

    var tags = new ArrayList<Tag>();
    for (RuleYaml tag : rule.children("tags")) {
      String name = tag.text("name");
      List<Predicate<URL>> addresses =
          tag.texts("addresses").stream().map(AddressPattern::parse).toList();
      if (!addresses.isEmpty()) {
        tags.add(new Tag(name, url -> addresses.stream().anyMatch(a -> a.test(url)), true));
      } else if (!tag.children("match").isEmpty()) {
        var match = StringMatch.parseParameters(tag.children("match"));
        tags.add(new Tag(name, url -> match.test(url::getParameter), false));
      }
    }
    var parsed = new TagRule(List.copyOf(tags), rule.flag("force", false));
    return rule.flag("enabled", true) ? parsed : NONE;
  }
}
