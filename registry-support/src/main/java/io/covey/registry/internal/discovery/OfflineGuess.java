package io.covey.registry.internal.discovery;

import io.covey.registry.internal.store.EntryUrls;
import io.covey.registry.internal.store.Instance;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Infers that an operator has taken a provider offline, in a registry that then merely stops
 * listing it: it was at both levels, and has left only one. Confined to the registry's thread.
 */
final class OfflineGuess {
  /** For this long it may as well be stopping, or registering anew with another server. */
  private static final Duration DOUBT = Duration.ofSeconds(10);

  private final RegistryThread thread;
  private final Runnable onChange;

  /** By address, the instances that have been seen at both levels, and are still at one or both. */
  private Map<String, Instance> known = Map.of();

  /** By address, since when those that are at one level only have been so. */
  private final Map<String, Long> halfListedSince = new HashMap<>();

  OfflineGuess(RegistryThread thread, Runnable onChange) {
    this.thread = thread;
    this.onChange = onChange;
  }

  /** Takes what the two levels list now, and a test for the applications that are watched. */
  void update(List<URL> entries, List<Instance> instances, Predicate<String> isWatched) {
    var entryAt = new HashMap<String, URL>();
    entries.forEach(entry -> entryAt.put(entry.getAddress(), entry));
    var next = new HashMap<String, Instance>();
    var half = new HashSet<String>();
    for (Instance instance : instances) {
      String address = instance.url().getAddress();
      Instance before = known.get(address);
      if (entryAt.remove(address) != null) {
        next.put(address, instance);
      } else if (before != null && Objects.equals(startOf(before.url()), startOf(instance.url()))) {
        next.put(address, instance);
        half.add(address);
      }
    }
    for (String address : entryAt.keySet()) {
      Instance before = known.get(address);
      if (before != null && isWatched.test(before.application())) {
        next.put(address, before);
        half.add(address);
      }
    }
    known = next;
    halfListedSince.keySet().retainAll(half);
    for (String address : half) {
      if (halfListedSince.putIfAbsent(address, System.nanoTime()) == null) {
        thread.schedule(onChange, DOUBT);
      }
    }
  }

  private static @Nullable String startOf(URL url) {
    return url.getParameter("timestamp");
  }

  /**
   * Leaves out those in doubt, and marks the rest as disabled. The difference shows if they are the
   * last: a reference doubts an empty list, but not a disabled provider.
   */
  List<URL> apply(List<URL> providers) {
    if (halfListedSince.isEmpty()) {
      return providers;
    }
    var left = new ArrayList<URL>();
    for (URL provider : providers) {
      Long since = halfListedSince.get(provider.getAddress());
      if (since == null) {
        left.add(provider);
      } else if (System.nanoTime() - since >= DOUBT.toNanos()) {
        left.add(provider.withParameter(EntryUrls.ENABLED, "false"));
      }
    }
    return left;
  }
}
