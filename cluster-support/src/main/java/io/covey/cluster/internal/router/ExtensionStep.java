package io.covey.cluster.internal.router;

import io.covey.cluster.Router;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.internal.bridge.ReferenceRouter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.HashSet;
import java.util.List;

/** A user's router as a link of the chain. */
record ExtensionStep(Router router, URL consumer) implements RouteStep {
  @Override
  public <T> ProviderList<T> route(ProviderList<T> providers, Invocation invocation) {
    List<Invoker<T>> kept = router.route(providers, consumer, invocation);
    if (kept == null) {
      throw new IllegalStateException(describe(invocation) + " returned null");
    }
    return kept == providers ? providers : providers.filter(new HashSet<>(kept)::contains);
  }

  @Override
  public String describe(Invocation invocation) {
    return "router " + (router instanceof ReferenceRouter ? router : router.getClass().getName());
  }
}
