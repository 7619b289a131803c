package io.covey.cli.internal;

import io.covey.cluster.internal.rule.RuleBook;
import io.covey.cluster.internal.settings.Settings;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Works out which settings a configuration rule would change, from what to what. */
final class SettingChanges {
  /**
   * A provider's entry shows the rule's value in place of its own, so what it would go back to is
   * not known.
   */
  private static final String PROVIDERS_OWN = "(the provider's own)";

  private final RuleBook stored;
  private final RuleBook draft;
  private final Map<Change, Whom> changes = new LinkedHashMap<>();

  private record Change(String service, String setting, String before, String after) {}

  private record Whom(Set<String> consumers, Set<String> providers) {}

  private SettingChanges(RuleBook stored, RuleBook draft) {
    this.stored = stored;
    this.draft = draft;
  }

  static List<Row> rows(RuleBook stored, RuleBook draft, List<Audience> audiences) {
    var found = new SettingChanges(stored, draft);
    for (Audience audience : audiences) {
      audience
          .consumers()
          .forEach(
              consumer ->
                  audience.providers().forEach(provider -> found.compare(consumer, provider)));
    }
    var rows = new ArrayList<Row>();
    found.changes.forEach(
        (change, whom) ->
            rows.add(
                new Row()
                    .with("service", change.service())
                    .with("setting", change.setting())
                    .with("old", change.before())
                    .with("new", change.after())
                    .with("consumers", whom.consumers())
                    .with("providers", whom.providers())));
    return rows;
  }

  private void compare(URL consumer, URL provider) {
    var before =
        new Layers(stored.atConsumer(consumer, provider), consumer, stored.atProvider(provider));
    var after =
        new Layers(draft.atConsumer(consumer, provider), consumer, draft.atProvider(provider));
    for (String setting :
        Stream.concat(before.ruled(), after.ruled()).distinct().sorted().toList()) {
      String unruled =
          before.atProvider().containsKey(setting)
              ? PROVIDERS_OWN
              : provider.getParameter(setting, Settings.defaultOf(setting));
      var change =
          new Change(
              provider.getServiceKey(),
              setting,
              before.value(setting, unruled),
              after.value(setting, unruled));
      if (!change.before().equals(change.after())) {
        Whom whom =
            changes.computeIfAbsent(change, unused -> new Whom(new TreeSet<>(), new TreeSet<>()));
        whom.consumers().add(Audience.describe(consumer));
        whom.providers().add(provider.getAddress());
      }
    }
  }

  /** Where a value may come from, the strongest first. */
  private record Layers(
      Map<String, RuleBook.Ruling> atConsumer,
      URL consumer,
      Map<String, RuleBook.Ruling> atProvider) {
    Stream<String> ruled() {
      return Stream.concat(atConsumer.keySet().stream(), atProvider.keySet().stream());
    }

    String value(String setting, String otherwise) {
      String value =
          Optional.ofNullable(atConsumer.get(setting))
              .map(RuleBook.Ruling::value)
              .or(() -> Optional.ofNullable(consumer.getParameter(setting)))
              .or(() -> Optional.ofNullable(atProvider.get(setting)).map(RuleBook.Ruling::value))
              .orElse(otherwise);
      return URL.isSecret(setting) ? "***" : value;
    }
  }
}
