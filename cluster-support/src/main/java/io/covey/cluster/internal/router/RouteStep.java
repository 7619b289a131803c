package io.covey.cluster.internal.router;

import io.covey.cluster.internal.provider.ProviderList;
import io.covey.rpc.Invocation;

/** One link of the router chain. It only ever narrows. Thread-safe. */
public interface RouteStep {
  /** The providers, of a list that is not empty, that may take the call. */
  <T> ProviderList<T> route(ProviderList<T> providers, Invocation invocation);

  /** Which rule this is, as it applies to the call, for the error when it leaves nobody. */
  String describe(Invocation invocation);

  /**
   * Whether the providers that routing left are only a substitute for those that the call asked
   * for.
   */
  default <T> boolean fellBack(ProviderList<T> all, ProviderList<T> routed, Invocation invocation) {
    return false;
  }

  /** What it does with the call and why, for an operator. Leaves nothing to chance. */
  default <T> RouteDecision<T> explain(ProviderList<T> providers, Invocation invocation) {
    return new RouteDecision<>(
        describe(invocation), "its own choice", providers, route(providers, invocation));
  }
}
