package io.covey.cluster.internal.balance;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.concurrent.Clock;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/** The weights of a list, kept in step with the clock while a provider is warming up. */
final class LiveWeights {
  /** A warm-up is followed in about this many steps. */
  private static final int STEPS = 100;

  private final ProviderList<?> providers;
  private final String method;
  private final Clock clock;
  private final int[] fullWeights;
  private final AtomicReference<Step> step;

  private record Step(Weights weights, long untilMillis) {}

  /** Methods share their weights, unless some provider has settings for single methods. */
  static LiveWeights of(ProviderList<?> providers, String method) {
    Optional<LiveWeights> shared =
        providers.derive(
            LiveWeights.class,
            list ->
                list.providers().stream()
                        .allMatch(provider -> provider.settings().byMethod().isEmpty())
                    ? Optional.of(new LiveWeights(list, method))
                    : Optional.empty());
    return shared.orElseGet(() -> new LiveWeights(providers, method));
  }

  private LiveWeights(ProviderList<?> providers, String method) {
    this.providers = providers;
    this.method = method;
    this.clock = providers.environment().clock();
    this.fullWeights =
        providers.providers().stream()
            .mapToInt(p -> p.settings(method).get(Settings.WEIGHT))
            .toArray();
    this.step = new AtomicReference<>(stepAt(clock.currentTimeMillis()));
  }

  /** A provider's weight once it is warm, which is never less than its weight now. */
  long full(int index, Weights now) {
    return Math.max(now.of(index), fullWeights[index]);
  }

  Weights now() {
    Step current = requireNonNull(step.get());
    if (current.untilMillis() == Long.MAX_VALUE) {
      return current.weights();
    }
    long now = clock.currentTimeMillis();
    // One caller takes the next step; the others carry on with the last one meanwhile.
    if (now >= current.untilMillis()
        && step.compareAndSet(current, new Step(current.weights(), Long.MAX_VALUE))) {
      current = stepAt(now);
      step.set(current);
    }
    return current.weights();
  }

  private Step stepAt(long now) {
    int[] weights = new int[providers.size()];
    long until = Long.MAX_VALUE;
    for (int i = 0; i < weights.length; i++) {
      Provider<?> provider = providers.get(i);
      weights[i] = provider.weight(method, now);
      if (now < provider.warmAtMillis(method)) {
        long warmup = provider.settings(method).get(Settings.WARMUP).toMillis();
        until = Math.min(until, now + Math.max(10, warmup / STEPS));
      }
    }
    return new Step(new Weights(weights), until);
  }
}
