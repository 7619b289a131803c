package io.covey.cluster.internal.provider;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Tells when overload is the whole fleet's, and no one provider's fault. Setting a provider aside
 * would then only add to the load of the rest.
 */
final class SharedOverload {
  private static final int SHORTEST_QUEUE = 5;

  private SharedOverload() {}

  /** Those that have refused an attempt for want of room since the last look, or are strained. */
  static Set<Provider<?>> takeOverloaded(List<Provider<?>> providers, long nowNanos) {
    var overloaded = new HashSet<Provider<?>>();
    for (Provider<?> provider : providers) {
      if (provider.health.overloaded || provider.isStrained(nowNanos)) {
        overloaded.add(provider);
      }
      provider.health.overloaded = false;
    }
    return overloaded;
  }

  /** Shows it from the start, when one provider is merely the first to time out. */
  static boolean peersQueueToo(
      Provider<?> provider, String method, List<? extends Provider<?>> all) {
    int own = provider.load(method).inFlight();
    if (own < SHORTEST_QUEUE || provider.health.isEjected()) {
      return false;
    }
    int busy = 0;
    int asLong = 0;
    for (Provider<?> peer : all) {
      Load load = peer.loads().get(method);
      if (load != null && !peer.equals(provider) && !peer.health.isEjected()) {
        busy += load.inFlight() > 0 || peer.isInUse() ? 1 : 0;
        asLong += load.inFlight() * 2 >= own ? 1 : 0;
      }
    }
    return asLong > 0 && asLong * 2 >= busy;
  }
}
