package io.covey.cluster.internal.rule;

import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the stored rules do to one provider, and which rule does it. Unlike {@link ConfigRules} it
 * reads each rule once and watches nothing. A rule that does not parse counts as none. Not
 * thread-safe.
 */
public final class RuleBook {
  private static final String TAG = "dubbo.tag";

  private final Function<RuleKey, Optional<String>> texts;
  private final Function<URL, List<URL>> overrideUrls;
  private final Map<RuleKey, List<ConfigItem>> items = new HashMap<>();
  private final Map<RuleKey, TagRule> tags = new HashMap<>();

  /** A value, and the key of the rule that sets it. */
  public record Ruling(String value, String key) {}

  /** Takes what reads a rule, and what lists a service's rules in the form of URLs. */
  public RuleBook(
      Function<RuleKey, Optional<String>> texts, Function<URL, List<URL>> overrideUrls) {
    this.texts = texts;
    this.overrideUrls = overrideUrls;
  }

  /** The book as it would be with one rule changed; null deletes it. */
  public RuleBook with(RuleKey changed, @Nullable String text) {
    return new RuleBook(
        key -> key.equals(changed) ? Optional.ofNullable(text) : texts.apply(key), overrideUrls);
  }

  /** The parameters that a consumer lays over the provider's entry. */
  public Map<String, Ruling> atConsumer(URL consumer, URL provider) {
    var rulings = new HashMap<String, Ruling>();
    List<ConfigItem> old =
        overrideUrls.apply(provider).stream()
            .flatMap(url -> legacy(url).stream())
            .sorted(ConfigItem.WEAKEST_FIRST)
            .toList();
    lay(rulings, provider.getServiceInterface() + "/configurators", old, consumer, provider);
    for (RuleKey key :
        List.of(
            new RuleKey(consumer.getParameter("application", ""), RuleKey.Kind.CONFIGURATION),
            RuleKey.configurationOf(consumer))) {
      lay(
          rulings,
          key.toString(),
          items.computeIfAbsent(key, each -> parse(each, each::items, List.of())),
          consumer,
          provider);
    }
    return rulings;
  }

  /** The parameters that the provider lays over its own before it registers. */
  public Map<String, Ruling> atProvider(URL provider) {
    URL own = provider.withParameter("side", "provider");
    return atConsumer(own, own);
  }

  /** The provider's tags. One that it has given itself has an empty key. */
  public List<Ruling> tagsOf(URL provider) {
    var key = new RuleKey(provider.getParameter("application", ""), RuleKey.Kind.TAG);
    TagRule rule = tags.computeIfAbsent(key, each -> parse(each, TagRule::parse, TagRule.NONE));
    var found = new ArrayList<Ruling>();
    String own = provider.getParameter(TAG);
    if (own != null && rule.tags().stream().noneMatch(tag -> tag.name().equals(own))) {
      found.add(new Ruling(own, ""));
    }
    rule.tags().stream()
        .filter(tag -> tag.members().test(provider))
        .forEach(tag -> found.add(new Ruling(tag.name(), key.toString())));
    return found;
  }

  private static void lay(
      Map<String, Ruling> rulings, String key, List<ConfigItem> items, URL own, URL provider) {
    ConfigRules.overrides(own, items)
        .apply(provider)
        .forEach((name, value) -> rulings.put(name, new Ruling(value, key)));
  }

  private <R> R parse(RuleKey key, Function<String, R> parser, R none) {
    try {
      // A provider may name its application anything, or nothing.
      return RuleKey.parse(key.toString()).flatMap(texts).map(parser).orElse(none);
    } catch (IllegalArgumentException broken) {
      return none;
    }
  }

  private static Optional<ConfigItem> legacy(URL url) {
    try {
      return RuleUrl.flag(url, "compatible_config", false)
          ? Optional.empty()
          : ConfigItem.parseLegacy(url);
    } catch (IllegalArgumentException broken) {
      return Optional.empty();
    }
  }
}
