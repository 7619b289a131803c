package io.covey.cluster.internal.router;

import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.rule.Condition;
import io.covey.internal.text.Text;
import io.covey.rpc.Invocation;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** One condition of a rule. Whom it selects does not depend on the call, so that is remembered. */
final class ConditionStep implements RouteStep {
  private final Condition condition;
  private final String node;
  private final Predicate<Invocation> when;
  private final List<Predicate<URL>> destinations;

  /** The destinations that have providers and weight; a draw below a bound picks that one. */
  private record Choices<T>(List<ProviderList<T>> subsets, List<Long> bounds) {}

  ConditionStep(Condition condition, String node, URL consumer) {
    this.condition = condition;
    this.node = node;
    this.when = condition.when().onCalls(consumer);
    this.destinations =
        condition.destinations().stream().map(to -> to.then().onProviders(consumer)).toList();
  }

  @Override
  public <T> ProviderList<T> route(ProviderList<T> providers, Invocation invocation) {
    if (!when.test(invocation)) {
      return providers;
    }
    Choices<T> choices = providers.derive(this, this::choices);
    int count = choices.subsets().size();
    if (count == 0) {
      return withoutDestination(providers);
    }
    int chosen = 0;
    if (count > 1) {
      long draw = providers.environment().random().nextLong(choices.bounds().get(count - 1));
      while (draw >= choices.bounds().get(chosen)) {
        chosen++;
      }
    }
    return choices.subsets().get(chosen);
  }

  private <T> Choices<T> choices(ProviderList<T> providers) {
    var choices = new Choices<T>(new ArrayList<>(), new ArrayList<>());
    long total = 0;
    for (int i = 0; i < destinations.size(); i++) {
      Predicate<URL> selects = destinations.get(i);
      ProviderList<T> subset = providers.filter(provider -> selects.test(provider.ownUrl()));
      int weight = condition.destinations().get(i).weight();
      if (weight > 0 && !subset.isEmpty()) {
        total += weight;
        choices.subsets().add(subset);
        choices.bounds().add(total);
      }
    }
    return choices;
  }

  @Override
  public String describe(Invocation invocation) {
    return "condition \"%s\"%s at %s"
        .formatted(
            Text.printable(condition.text()),
            condition.force() ? " (forced)" : "",
            Text.printable(node));
  }

  @Override
  public <T> RouteDecision<T> explain(ProviderList<T> providers, Invocation invocation) {
    return when.test(invocation)
        ? onMatch(providers, invocation)
        : new RouteDecision<>(
            describe(invocation), "the call does not match", providers, providers);
  }

  /** The verdict on any call that matches. It keeps all whom a draw could pick. */
  <T> RouteDecision<T> onMatch(ProviderList<T> providers, Invocation invocation) {
    List<ProviderList<T>> subsets = choices(providers).subsets();
    ProviderList<T> kept = providers.filter(p -> subsets.stream().anyMatch(s -> s.contains(p)));
    String why;
    if (subsets.size() > 1) {
      why = "the call matches, and goes to one of " + subsets.size() + " destinations by weight";
    } else if (subsets.size() == 1) {
      why = "the call matches, and goes to those that the condition selects";
    } else if (destinations.isEmpty()) {
      why = "the call matches, and the condition bars it";
    } else {
      kept = withoutDestination(providers);
      why =
          "the call matches but no provider does, and the condition is "
              + (condition.force() ? "forced" : "ignored, as it is not forced");
    }
    return new RouteDecision<>(describe(invocation), why, providers, kept);
  }

  private <T> ProviderList<T> withoutDestination(ProviderList<T> providers) {
    return condition.force() || destinations.isEmpty() ? providers.filter(p -> false) : providers;
  }

  boolean isFrom(String ruleKey) {
    return node.endsWith('/' + ruleKey);
  }
}
