package io.covey.cluster.internal.balance;

import io.covey.cluster.internal.provider.ProviderList;
import java.util.random.RandomGenerator;

/** {@code random}: each provider's chance is its share of the weight. */
final class RandomBalancer extends Balancer {
  @Override
  <T> Picker<T> newPicker(ProviderList<T> providers, String method) {
    var weights = LiveWeights.of(providers, method);
    RandomGenerator random = providers.environment().random();
    return invocation -> providers.get(weights.now().draw(random));
  }
}
