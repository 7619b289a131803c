package io.covey.cli.internal;

import io.covey.cluster.internal.directory.Exclusion;
import io.covey.cluster.internal.rule.RuleBook;
import io.covey.cluster.internal.settings.Settings;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a consumer treats one provider under the rules.
 *
 * @param rules the keys of the rules that decide its state, weight or tags
 */
record Standing(Optional<Exclusion> exclusion, int weight, List<String> tags, List<String> rules) {
  static final String DISABLED = "disabled";
  static final String WEIGHT = Settings.WEIGHT.name();

  static Standing of(RuleBook book, URL consumer, URL provider) {
    Map<String, RuleBook.Ruling> atConsumer = book.atConsumer(consumer, provider);
    // The provider's entry shows its own side's rules already, so those are read only for their
    // keys.
    var deciding = new HashMap<>(book.atProvider(provider));
    deciding.putAll(atConsumer);
    var overrides = new HashMap<String, String>();
    atConsumer.forEach((name, ruling) -> overrides.put(name, ruling.value()));
    List<RuleBook.Ruling> tags = book.tagsOf(provider);
    Stream<RuleBook.Ruling> rulings =
        Stream.of(DISABLED, WEIGHT, ConsumerOptions.TAG)
            .map(deciding::get)
            .filter(Objects::nonNull);
    return new Standing(
        Exclusion.of(provider, overrides),
        weight(overrides.get(WEIGHT), consumer.getParameter(WEIGHT), provider.getParameter(WEIGHT)),
        tags.stream().map(RuleBook.Ruling::value).distinct().toList(),
        Stream.concat(rulings, tags.stream())
            .map(RuleBook.Ruling::key)
            .filter(key -> !key.isEmpty())
            .distinct()
            .toList());
  }

  /** As a consumer does, it passes over a value that is no number. */
  private static int weight(@Nullable String... strongestFirst) {
    return Stream.of(strongestFirst)
        .filter(text -> text != null && text.matches("-?[0-9]{1,9}"))
        .findFirst()
        .map(Integer::valueOf)
        .orElse(Settings.WEIGHT.defaultValue());
  }

  boolean isServing() {
    return exclusion.isEmpty();
  }

  String state() {
    return exclusion.map(why -> why.name().toLowerCase(Locale.ROOT)).orElse("serving");
  }

  @Nullable String tag() {
    return tags.isEmpty() ? null : String.join(",", tags);
  }
}
