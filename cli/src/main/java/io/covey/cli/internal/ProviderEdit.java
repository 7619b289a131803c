package io.covey.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.cluster.internal.directory.Exclusion;
import io.covey.cluster.internal.rule.RuleBook;
import io.covey.cluster.internal.rule.RuleKey;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.YAMLException;

/**
 * One try at changing what the stored rule says of a provider. Nothing is written before {@link
 * #store}.
 */
final class ProviderEdit {
  private static final String ENABLED_AT = "enabled.at";

  private final Session session;
  private final Terminal terminal;
  private final Audience audience;
  private final String address;
  private final StoredRule stored;
  private final RuleBook book;
  private final Goal goal;

  /** Null stands for no rule. */
  private final @Nullable String before;

  private final @Nullable String after;

  /**
   * What a command wants.
   *
   * @param value null to remove the parameter
   * @param reached tells whether the edit has worked, as other rules and items may be stronger
   */
  record Goal(String parameter, @Nullable String value, Predicate<Standing> reached) {}

  ProviderEdit(
      Session session,
      ServiceName service,
      String address,
      Goal goal,
      boolean force,
      Terminal terminal) {
    this.session = session;
    this.terminal = terminal;
    this.address = address;
    this.stored = session.read(RuleKey.configurationOf(service.url()));
    this.book = session.ruleBook(terminal);
    this.audience =
        Audience.of(session, stored.key(), false).stream()
            .findFirst()
            .orElse(new Audience(service, List.of(), List.of()));
    this.before = validText();
    this.after = edited(goal);
    this.goal = goal;
    // A provider that has gone may still be named in the rule, and that can be undone.
    if (target().isEmpty() && (goal.value() == null ? isUnchanged() : !force)) {
      String listed =
          session.requireProviders(service.url()).stream()
              .map(URL::getAddress)
              .distinct()
              .limit(20)
              .collect(Collectors.joining(", "));
      throw Exit.NOT_FOUND.because(
          "No provider of "
              + service
              + " is at "
              + address
              + "; they are at "
              + listed
              + (goal.value() == null ? "" : ". For one that is offline, add --force"));
    }
  }

  private @Nullable String validText() {
    if (stored
        .text()
        .orElse("")
        .lines()
        .allMatch(line -> line.isBlank() || line.strip().startsWith("#"))) {
      return null;
    }
    try {
      return RuleFiles.checked(stored.key(), stored.data().orElseThrow());
    } catch (Exit.Failure e) {
      throw cannotEdit(String.valueOf(e.getMessage()));
    }
  }

  private @Nullable String edited(Goal goal) {
    String text;
    try {
      var editor = new RuleEditor(before, audience.service().toString());
      String untouched = editor.text();
      editor.unset(address, goal.parameter());
      if (goal.value() != null) {
        editor.add(address, goal.parameter(), goal.value());
      } else if (missedBy(editor.text(), goal).isPresent()) {
        // Something else disables it too, and that is left as it is.
        editor.add(address, goal.parameter(), "false");
      }
      boolean changed = !Objects.equals(editor.text(), untouched);
      if (changed && goal.parameter().equals(Standing.DISABLED)) {
        mark(editor, goal.value() == null);
      }
      text = changed ? editor.text() : before;
    } catch (IllegalArgumentException | YAMLException e) {
      throw cannotEdit(String.valueOf(e.getMessage()));
    }
    Optional<Standing> missed = missedBy(text, goal);
    if (missed.isPresent()
        && missed.get().exclusion().filter(why -> why != Exclusion.DISABLED).isPresent()
        && goal.value() == null) {
      throw Exit.BAD_INPUT.because(
          "No rule can enable " + address + ", as its state is " + missed.get().state());
    } else if (missed.isPresent()) {
      throw cannotEdit(
          "the change would have no effect, as the rule has enabled: false, or an item for particular consumers says otherwise");
    }
    return text == null ? null : RuleFiles.checked(stored.key(), text.getBytes(UTF_8));
  }

  /**
   * Leaves a mark on a provider that is being enabled, and removes the marks that are no longer
   * needed. A Dubbo 3.3 consumer at the application level keeps the dead invoker of a disabled
   * provider, and makes a new one only if the provider's parameters differ from all that it had
   * before. Without the mark it would never call that provider again.
   */
  private void mark(RuleEditor editor, boolean enabling) {
    List<String> listed = audience.providers().stream().map(URL::getAddress).toList();
    editor.addresses().stream()
        .filter(each -> each.equals(address) || !listed.contains(each))
        .forEach(each -> editor.unset(each, ENABLED_AT));
    if (enabling && listed.contains(address)) {
      editor.add(address, ENABLED_AT, String.valueOf(System.currentTimeMillis()));
    }
  }

  private Exit.Failure cannotEdit(String reason) {
    return Exit.BAD_INPUT.because(
        "Cannot edit " + stored.key() + ": " + reason + ". Change it with rule get and rule set");
  }

  private Optional<URL> target() {
    return audience.providers().stream()
        .filter(url -> url.getAddress().equals(address))
        .findFirst();
  }

  /** How the first consumer for which the text does not reach the goal would see the provider. */
  private Optional<Standing> missedBy(@Nullable String text, Goal goal) {
    RuleBook draft = book.with(stored.key(), text);
    return target()
        .flatMap(
            provider ->
                audience.consumers().stream()
                    .map(consumer -> Standing.of(draft, consumer, provider))
                    .filter(goal.reached().negate())
                    .findFirst());
  }

  private boolean isUnchanged() {
    return Objects.equals(before, after);
  }

  /** The first calls that have a provider now, and would have none, or only some with weight 0. */
  Optional<String> withoutProvider() {
    RuleBook draft = book.with(stored.key(), after);
    RuleBook now = book.with(stored.key(), before);
    boolean takesTheLastWeight =
        audience.consumers().stream()
            .anyMatch(consumer -> hasWeight(now, consumer) && !hasWeight(draft, consumer));
    return takesTheLastWeight
        ? Optional.of(audience.service().toString())
        : new RulePreview(session, stored.key(), before, after, List.of(audience))
            .withoutProvider();
  }

  /** Whether any provider takes calls. A tagged one cannot stand in for an untagged one. */
  private boolean hasWeight(RuleBook rules, URL consumer) {
    boolean untagged = target().map(provider -> rules.tagsOf(provider).isEmpty()).orElse(false);
    return audience.providers().stream()
        .map(provider -> Standing.of(rules, consumer, provider))
        .anyMatch(
            standing ->
                standing.isServing()
                    && standing.weight() > 0
                    && (!untagged || standing.tags().isEmpty()));
  }

  /** Returns false if someone else has changed the rule since it was read. */
  boolean store() {
    return isUnchanged() || stored.replace(session, after);
  }

  void show() {
    RuleBook rules = book.with(stored.key(), after);
    URL consumer = session.consumer(audience.service());
    var providers = new ArrayList<Row>();
    for (URL provider : audience.providers()) {
      Standing standing = Standing.of(rules, consumer, provider);
      providers.add(
          new Row()
              .with("address", provider.getAddress())
              .with("state", standing.state())
              .with("weight", standing.weight())
              .with("tag", standing.tag()));
    }
    if (goal.value() == null && goal.parameter().equals(Standing.WEIGHT)) {
      target()
          .map(provider -> rules.atConsumer(consumer, provider).get(Standing.WEIGHT))
          .ifPresent(
              ruling ->
                  terminal.note(
                      "warning: another item, of %s, still gives it the weight %s; change that with rule get and rule set"
                          .formatted(ruling.key(), ruling.value())));
    }
    String outcome =
        isUnchanged()
            ? "Nothing to change in "
            : after == null ? "Deleted what was left of " : "Stored ";
    terminal.show(
        new Row()
            .with("key", stored.key().toString())
            .with("stored", !isUnchanged())
            .with("diff", isUnchanged() ? List.of() : stored.diffTo(after))
            .with("providers", providers),
        () -> {
          terminal.table(providers);
          terminal.line(outcome + stored.key());
        });
  }
}
