package io.covey.cli.internal;

import io.covey.cluster.internal.rule.RuleBook;
import io.covey.cluster.internal.rule.RuleCoverage;
import io.covey.cluster.internal.rule.RuleKey;
import io.covey.cluster.internal.rule.RuleSpelling;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What {@code rule check} and {@code rule set} say about a rule.
 *
 * @param diff the lines in which it differs from the stored rule, if there is one
 * @param withoutProvider the first calls that it would leave without a provider
 */
record RuleReport(
    RuleKey key,
    List<String> warnings,
    List<String> diff,
    List<Row> settings,
    List<Row> effects,
    Optional<String> withoutProvider) {
  /** What can be said without a registry. */
  static RuleReport ofText(RuleKey key, String text) {
    return new RuleReport(
        key, RuleSpelling.warnings(key, text), List.of(), List.of(), List.of(), Optional.empty());
  }

  static RuleReport ofFleet(
      Session session,
      StoredRule stored,
      String text,
      boolean consumerIsDescribed,
      Terminal terminal) {
    RuleKey key = stored.key();
    List<Audience> audiences = Audience.of(session, key, consumerIsDescribed);
    var warnings = new ArrayList<>(RuleSpelling.warnings(key, text));
    stored.warningAbout(text).ifPresent(warnings::add);
    if (audiences.isEmpty()) {
      warnings.add("the rule concerns no service that has a provider now; is its key right?");
    }
    List<URL> providers =
        audiences.stream()
            .flatMap(each -> each.providers().stream())
            .filter(url -> key.kind() != RuleKey.Kind.TAG || Audience.isSubject(key, url))
            .toList();
    warnings.addAll(
        RuleCoverage.warnings(
            key,
            text,
            providers,
            audiences.stream().flatMap(each -> each.consumers().stream()).toList()));

    List<String> diff = stored.data().isPresent() ? stored.diffTo(text) : List.of();
    // A rule that is stored already would change nothing, so it is compared with having none.
    RuleBook book =
        session.ruleBook(terminal).with(key, diff.isEmpty() ? null : stored.text().orElse(null));
    List<Row> settings =
        key.kind() == RuleKey.Kind.CONFIGURATION
            ? SettingChanges.rows(book, book.with(key, text), audiences)
            : List.of();
    var preview = new RulePreview(session, key, null, text, audiences);
    return new RuleReport(key, warnings, diff, settings, preview.rows(), preview.withoutProvider());
  }

  void show(Terminal terminal, boolean stored, String summary) {
    // Standard error of a command that fails has one line, which tells the failure.
    boolean fails = !stored && withoutProvider.isPresent();
    if (!fails) {
      warnings.forEach(warning -> terminal.note("warning: " + warning));
    }
    terminal.show(
        new Row()
            .with("key", key.toString())
            .with("stored", stored)
            .with("effects", effects)
            .with("settings", settings)
            .with("diff", diff)
            .with("warnings", warnings),
        () -> {
          diff.forEach(terminal::line);
          if (!diff.isEmpty()) {
            terminal.line("");
          }
          for (List<Row> table : List.of(settings, effects)) {
            terminal.table(table);
            if (!table.isEmpty()) {
              terminal.line("");
            }
          }
          if (fails) {
            warnings.forEach(warning -> terminal.line("warning: " + warning));
          }
          terminal.line(
              summary
                  + (warnings.isEmpty()
                      ? ""
                      : warnings.size() == 1
                          ? ", with 1 warning"
                          : ", with " + warnings.size() + " warnings"));
        });
  }
}
