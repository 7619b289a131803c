package io.covey.cli.internal;

import io.covey.cluster.internal.explain.RouteExplainer;
import io.covey.cluster.internal.router.RouteDecision;
import io.covey.cluster.internal.rule.RuleKey;
import io.covey.cluster.internal.rule.TagRule;
import io.covey.internal.call.GenericCall;
import io.covey.internal.text.Text;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out which providers a rule would leave, by routing calls with it and without it. */
final class RulePreview {
  private static final String ANY_METHOD = "*";

  private final Session session;
  private final RuleKey key;
  private final @Nullable String text;
  private final @Nullable String baseline;

  /** Consumers for which the same calls end the same way share a line. */
  private final Map<Effect, Set<String>> effects = new LinkedHashMap<>();

  private record Outcome(List<String> left, List<String> removed) {
    static Outcome of(List<String> before, List<String> after) {
      return new Outcome(
          after, before.stream().filter(address -> !after.contains(address)).toList());
    }
  }

  private record Effect(ServiceName service, String calls, Outcome outcome) {}

  /** Compares the text with the baseline. Null stands for no rule. */
  RulePreview(
      Session session,
      RuleKey key,
      @Nullable String baseline,
      @Nullable String text,
      List<Audience> audiences) {
    this.session = session;
    this.key = key;
    this.baseline = baseline;
    this.text = text;
    for (Audience audience : audiences) {
      audience.consumers().forEach(consumer -> compareRouting(consumer, audience.providers()));
    }
  }

  private void compareRouting(URL consumer, List<URL> providers) {
    String who = Audience.describe(consumer);
    BiConsumer<String, Outcome> note =
        (calls, outcome) ->
            effects
                .computeIfAbsent(
                    new Effect(ServiceName.of(consumer), calls, outcome), effect -> new TreeSet<>())
                .add(who);
    RouteExplainer without =
        session.explainer(consumer, new DraftRegistry(session.registry(), key, baseline));
    RouteExplainer with =
        session.explainer(consumer, new DraftRegistry(session.registry(), key, text));
    List<String> methods =
        providers.stream()
            .flatMap(url -> Text.commaList(url.getParameter("methods", ANY_METHOD)).stream())
            .distinct()
            .sorted()
            .toList();
    for (String tag : tags()) {
      var byOutcome = new LinkedHashMap<Outcome, List<String>>();
      for (String method : methods) {
        Outcome outcome = Outcome.of(left(without, method, tag), left(with, method, tag));
        byOutcome.computeIfAbsent(outcome, same -> new ArrayList<>()).add(method);
      }
      byOutcome.forEach(
          (outcome, alike) -> {
            boolean most = alike.size() * 2 > methods.size();
            String calls =
                byOutcome.size() == 1
                    ? "all methods"
                    : most ? "other methods" : String.join(", ", alike);
            note.accept(tag.isEmpty() ? calls : calls + " with tag " + tag, outcome);
          });
    }
    // Also shows what each condition does when it matches. That covers the arguments, attachments
    // and consumers that no call above had.
    for (RouteDecision<?> decision : with.onMatch(key.toString())) {
      String condition = decision.router().replaceFirst(" at /.*", "");
      note.accept(
          "any that match " + condition,
          Outcome.of(Session.addresses(decision.given()), Session.addresses(decision.kept())));
    }
  }

  /**
   * The tags to try: empty text for the consumer's own tag, then each tag that the rule defines.
   */
  private List<String> tags() {
    TagRule rule =
        key.kind() == RuleKey.Kind.TAG && text != null ? TagRule.parse(text) : TagRule.NONE;
    return Stream.concat(Stream.of(""), rule.tags().stream().map(TagRule.Tag::name)).toList();
  }

  private static List<String> left(RouteExplainer explainer, String method, String tag) {
    var call = new GenericCall(method, null, new Object[0]);
    Map<String, Object> attachments = tag.isEmpty() ? Map.of() : Map.of(ConsumerOptions.TAG, tag);
    return Session.addresses(explainer.left(explainer.route(call, attachments)));
  }

  List<Row> rows() {
    var rows = new ArrayList<Row>();
    effects.forEach(
        (effect, consumers) ->
            rows.add(
                new Row()
                    .with("service", effect.service().toString())
                    .with("consumers", consumers)
                    .with("calls", effect.calls())
                    .with("leaves", effect.outcome().left())
                    .with("removes", effect.outcome().removed())));
    return rows;
  }

  /** The first calls that have a provider without the rule, and none with it. */
  Optional<String> withoutProvider() {
    return effects.keySet().stream()
        .filter(
            effect -> effect.outcome().left().isEmpty() && !effect.outcome().removed().isEmpty())
        .map(effect -> effect.service() + " (" + effect.calls() + ")")
        .findFirst();
  }
}
