package io.covey.cluster.internal.balance;

import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.settings.Settings;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** {@code roundrobin}: providers take turns, as often as their weight and evenly spread. */
final class RoundRobinBalancer extends Balancer {
  @Override
  <T> Picker<T> newPicker(ProviderList<T> providers, String method) {
    var live = LiveWeights.of(providers, method);
    List<AtomicLong> credits =
        providers.providers().stream()
            .map(
                provider ->
                    provider.load(method).turns(provider.settings(method).get(Settings.WEIGHT)))
            .toList();
    return invocation -> {
      Weights weights = live.now();
      int next = 0;
      long most = Long.MIN_VALUE;
      for (int i = 0; i < credits.size(); i++) {
        long credit = credits.get(i).addAndGet(weights.of(i));
        if (weights.of(i) > 0 && credit > most) {
          most = credit;
          next = i;
        }
      }
      credits.get(next).addAndGet(-weights.total());
      return providers.get(next);
    };
  }
}
