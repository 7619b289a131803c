package io.covey.cluster.internal.balance;

import io.covey.cluster.LoadBalance;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;

/**
 * A built-in balancer. It digests a list once into a picker, which calls then share without a lock.
 */
public abstract class Balancer implements LoadBalance {
  Balancer() {}

  /** Picks from the list that it was made for. Thread-safe. */
  interface Picker<T> {
    Provider<T> pick(Invocation invocation);
  }

  private record PickerKey(Balancer balancer, String method) {}

  abstract <T> Picker<T> newPicker(ProviderList<T> providers, String method);

  /** Does the digesting now, so that no call has to. */
  public final <T> void prepare(ProviderList<T> providers, String method) {
    if (providers.size() > 1) {
      picker(providers, method);
    }
  }

  @Override
  public final <T> Invoker<T> select(List<Invoker<T>> invokers, URL url, Invocation invocation) {
    return invokers.size() == 1
        ? invokers.get(0)
        : picker(ProviderList.of(invokers), invocation.getMethodName()).pick(invocation);
  }

  private <T> Picker<T> picker(ProviderList<T> providers, String method) {
    return providers.derive(new PickerKey(this, method), list -> newPicker(list, method));
  }
}
