package io.covey.cluster.internal.router;

import io.covey.cluster.internal.provider.ProviderList;
import io.covey.rpc.Invocation;

/** One link of the router chain. It only ever narrows. Thread-safe. */
public interface RouteStep {
  /** The providers, of a list that is not empty, that may take the call. */
  <T> ProviderList<T> route(ProviderList<T> providers, Invocation invocation);

  /** Which rule this is, as it applies to the call, for the error when it leaves nobody. */
  String describe(Invocation invocation);

  /** What it does with the call and why, for an operator. Leaves nothing to chance. */
  default <T> RouteDecision<T> explain(ProviderList<T> providers, Invocation invocation) {
    return new RouteDecision<>(
        describe(invocation), "its own choice", providers, route(providers, invocation));
  }
}
