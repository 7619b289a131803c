package io.covey.cluster.internal.router;

import io.covey.cluster.internal.provider.ProviderList;
import io.covey.rpc.Invocation;
import io.covey.rpc.RpcException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** The routers of a reference, in order. Immutable. */
public record RouterChain(List<RouteStep> steps) {
  public static final RouterChain NONE = new RouterChain(List.of());

  /**
   * Applies each router to what the one before it left.
   *
   * @throws RpcException saying which rule removed whom, if nobody is left
   */
  public <T> ProviderList<T> route(ProviderList<T> all, Invocation invocation) {
    ProviderList<T> left = all;
    for (int i = 0; i < steps.size(); i++) {
      left = steps.get(i).route(left, invocation);
      if (left.isEmpty()) {
        throw nobodyLeft(all, invocation);
      }
    }
    return left;
  }

  /** Whether the routed providers are only a substitute, as untagged ones are for a tagged call. */
  public <T> boolean fellBack(ProviderList<T> all, ProviderList<T> routed, Invocation invocation) {
    return steps.stream().anyMatch(step -> step.fellBack(all, routed, invocation));
  }

  /** Like {@link #route} for a made-up call, which users' routers must not see. May be empty. */
  public <T> ProviderList<T> routeSample(ProviderList<T> all, Invocation sample) {
    ProviderList<T> left = all;
    for (RouteStep step : steps) {
      if (!left.isEmpty() && !(step instanceof ExtensionStep)) {
        left = step.route(left, sample);
      }
    }
    return left;
  }

  /** What each router does with the call, up to the first that leaves nobody. */
  public <T> List<RouteDecision<T>> explain(ProviderList<T> all, Invocation invocation) {
    var verdicts = new ArrayList<RouteDecision<T>>();
    ProviderList<T> left = all;
    for (int i = 0; i < steps.size() && !left.isEmpty(); i++) {
      verdicts.add(steps.get(i).explain(left, invocation));
      left = verdicts.get(i).kept();
    }
    return verdicts;
  }

  /** What each condition of one rule, taken alone, does with a call that matches it. */
  public <T> List<RouteDecision<T>> onMatch(
      String ruleKey, ProviderList<T> all, Invocation sample) {
    var verdicts = new ArrayList<RouteDecision<T>>();
    for (RouteStep step : steps) {
      if (step instanceof ConditionStep condition && condition.isFrom(ruleKey)) {
        verdicts.add(condition.onMatch(all, sample));
      }
    }
    return verdicts;
  }

  /** Walks the chain again, so that calls that find a provider do not pay for the story. */
  private <T> RpcException nobodyLeft(ProviderList<T> all, Invocation invocation) {
    var story = new StringJoiner("; ", "Routing left no provider for " + invocation + ": ", "");
    ProviderList<T> left = all;
    for (int i = 0; i < steps.size() && !left.isEmpty(); i++) {
      ProviderList<T> kept = steps.get(i).route(left, invocation);
      if (kept.size() < left.size()) {
        story.add(
            steps.get(i).describe(invocation) + " removed " + left.filter(p -> !kept.contains(p)));
      }
      left = kept;
    }
    return new RpcException(RpcException.NO_INVOKER_AVAILABLE_AFTER_FILTER, story.toString());
  }
}
