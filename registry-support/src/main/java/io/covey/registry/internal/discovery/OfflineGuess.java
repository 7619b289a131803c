package io.covey.registry.internal.discovery;

import io.covey.internal.text.Text;
import io.covey.registry.internal.store.EntryUrls;
import io.covey.registry.internal.store.Instance;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Infers that an operator has taken a provider offline, in a registry that then merely stops
 * listing it: one process was at both levels, and has left only one. Confined to the registry's
 * thread.
 */
final class OfflineGuess {
  private static final Logger log = LoggerFactory.getLogger(OfflineGuess.class);

  /** For this long it may as well be stopping, or registering anew with another server. */
  private static final Duration DOUBT = Duration.ofSeconds(10);

  /** For this long a list may still hold what an earlier process on the same port has left. */
  private static final Duration LEFTOVERS = Duration.ofSeconds(60);

  private final LongSupplier nanos;
  private final Consumer<Duration> applyAgainIn;

  /** By address, those that have been seen at both levels, and are still at one or both. */
  private Map<String, Pair> known = Map.of();

  /** By address, since when those that are at one level only have been so. */
  private final Map<String, Long> halfListedSince = new HashMap<>();

  private final Set<String> reported = new HashSet<>();

  /** An entry and an instance at one address, by their start times, and since when. */
  private record Pair(String application, String entryStart, String instanceStart, long since) {
    /** The start times differ in a process with several services, too. */
    boolean isOneProcess(long now) {
      return (!entryStart.isEmpty() && entryStart.equals(instanceStart))
          || now - since >= LEFTOVERS.toNanos();
    }
  }

  OfflineGuess(LongSupplier nanos, Consumer<Duration> applyAgainIn) {
    this.nanos = nanos;
    this.applyAgainIn = applyAgainIn;
  }

  /**
   * Takes what the two levels list now, and a test for the applications that are watched.
   *
   * @param needed false while the registry says who is offline, so that no new guess is made
   */
  void update(
      List<URL> entries, List<Instance> instances, Predicate<String> isWatched, boolean needed) {
    long now = nanos.getAsLong();
    var entryStarts = new HashMap<String, String>();
    for (URL entry : entries) {
      entryStarts.merge(
          entry.getAddress(),
          startOf(entry),
          BinaryOperator.minBy(Comparator.<String>naturalOrder()));
    }
    var next = new HashMap<String, Pair>();
    var half = new HashSet<String>();
    for (Instance instance : instances) {
      String address = instance.url().getAddress();
      String start = startOf(instance.url());
      String entryStart = entryStarts.remove(address);
      Pair before = known.get(address);
      boolean sameInstance = before != null && before.instanceStart().equals(start);
      if (entryStart != null) {
        next.put(
            address,
            before != null && sameInstance && before.entryStart().equals(entryStart)
                ? before
                : new Pair(instance.application(), entryStart, start, now));
      } else if (sameInstance) {
        half.add(address);
      }
    }
    entryStarts.forEach(
        (address, start) -> {
          Pair before = known.get(address);
          if (before != null
              && before.entryStart().equals(start)
              && isWatched.test(before.application())) {
            half.add(address);
          }
        });
    half.removeAll(next.keySet());
    halfListedSince.keySet().retainAll(half);
    reported.retainAll(half);
    for (String address : half) {
      Pair pair = Objects.requireNonNull(known.get(address));
      if (halfListedSince.containsKey(address)) {
        next.put(address, pair);
      } else if (needed && pair.isOneProcess(now)) {
        next.put(address, pair);
        halfListedSince.put(address, now);
        applyAgainIn.accept(DOUBT);
      }
    }
    known = next;
  }

  private static String startOf(URL url) {
    return url.getParameter("timestamp", "");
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
      } else if (nanos.getAsLong() - since >= DOUBT.toNanos()) {
        left.add(provider.withParameter(EntryUrls.ENABLED, "false"));
        if (reported.add(provider.getAddress())) {
          log.warn(
              "{} of {} has left one of the registry's two levels, so it is taken to be offline and gets no calls. With a login, Covey asks the registry instead",
              Text.printable(provider.getAddress()),
              Text.printable(provider.getServiceKey()));
        }
      }
    }
    return left;
  }
}
