package io.covey.cluster.internal.directory;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.concurrent.Clock;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Picks the few providers to which a consumer with {@code subset} sends its calls. Thread-safe.
 *
 * <p>Each consumer ranks all providers by a hash of its own, and takes the first that are fit. So a
 * provider that comes or goes moves one connection of a few consumers, and nothing else. The choice
 * is made among those that routing has left, so it never takes the last one away.
 *
 * <p>Only so many of the first in rank are ever called: if all fail alike, replacing them one by
 * one would connect to the whole fleet.
 *
 * @param <T> the service interface
 */
final class Subset<T> {
  /** How soon a provider that has recovered gets its place back. */
  private static final long REVIEW_NANOS = Duration.ofSeconds(1).toNanos();

  private static final int FEWEST_IN_REACH = 6;

  private final int size;

  /** How many may be connected, apart from those that are down or cannot take the call at all. */
  private final int usualReach;

  private final long seed;
  private final Clock clock;

  private record ForMethod(String name) {}

  /**
   * One choice.
   *
   * @param counted those that fill the places; the list also has unfit ones, as a last resort
   */
  private record Choice<T>(ProviderList<T> list, List<Provider<T>> counted, long madeNanos) {}

  Subset(int size, long seed, Clock clock) {
    this.size = size;
    this.usualReach = (int) Math.min(Integer.MAX_VALUE / 2, Math.max(2L * size, FEWEST_IN_REACH));
    this.seed = seed;
    this.clock = clock;
  }

  /** The members for this call. It connects to them. */
  ProviderList<T> of(ProviderList<T> routed, Invocation invocation) {
    AtomicReference<@Nullable Choice<T>> latest =
        routed.derive(new ForMethod(invocation.getMethodName()), list -> new AtomicReference<>());
    Choice<T> choice = latest.get();
    if (choice == null || !holds(choice, invocation)) {
      choice = choose(routed, invocation, choice);
      latest.set(choice);
    }
    return choice.list();
  }

  /**
   * The first in rank that passes the test, whether or not it is a member; none if it is out of
   * reach.
   */
  ProviderList<T> standIn(
      ProviderList<T> routed, Invocation invocation, Predicate<Invoker<T>> test) {
    return routed.subset(
        ranking(routed).stream()
            .filter(provider -> canTake(provider, invocation))
            .limit(reach(ranking(routed)))
            .filter(provider -> test.test(provider) && !Provider.isEjected(provider))
            .limit(1)
            .toList());
  }

  /**
   * One that is well shows that the fault is not the whole fleet's, so looking further can help.
   */
  private int reach(List<Provider<T>> ranking) {
    return ranking.stream().limit(usualReach).anyMatch(Provider::isProvenWell)
        ? 2 * usualReach
        : usualReach;
  }

  private List<Provider<T>> ranking(ProviderList<T> routed) {
    return routed.derive(Subset.class, list -> ranked(list.providers(), seed));
  }

  private static boolean canTake(Provider<?> provider, Invocation invocation) {
    return provider.isAvailable()
        && !Provider.refuses(provider, invocation)
        && provider.settings(invocation.getMethodName()).get(Settings.WEIGHT) > 0;
  }

  private boolean holds(Choice<T> choice, Invocation invocation) {
    for (Provider<T> member : choice.counted()) {
      if (!member.isConnected()
          || !choice.list().contains(member)
          || Provider.isEjected(member)
          || Provider.refuses(member, invocation)) {
        return false;
      }
    }
    return !choice.counted().isEmpty() && clock.nanoTime() - choice.madeNanos() < REVIEW_NANOS;
  }

  private Choice<T> choose(
      ProviderList<T> routed, Invocation invocation, @Nullable Choice<T> former) {
    List<Provider<T>> ranking = ranking(routed);
    var counted = new ArrayList<Provider<T>>();
    var listed = new ArrayList<Provider<T>>();
    int reach = reach(ranking);
    int unwell = 0;
    int suspects = 0;
    for (Provider<T> provider : ranking) {
      // A suspect is ejected only if at least half of the members do better.
      if (counted.size() >= Math.max(size, suspects) || counted.size() + unwell >= reach) {
        break;
      }
      // One that is down stays open too, so that its return is noticed.
      if (provider.wire() instanceof OnDemandWire<T> wire) {
        wire.open();
      }
      if (provider.isAvailable()) {
        listed.add(provider);
      }
      if (!canTake(provider, invocation)) {
        continue;
      }
      if ((provider.isSuspect() || Provider.isEjected(provider)) && unwell < reach - size) {
        unwell++;
        suspects += provider.isSuspect() ? 1 : 0;
      } else {
        counted.add(provider);
      }
    }
    if (counted.stream().anyMatch(Provider::isConnected)) {
      listed.removeIf(provider -> !provider.isConnected()); // No call need wait for a connection.
    } else if (listed.isEmpty()) {
      listed.addAll(ranking.subList(0, Math.min(size, ranking.size())));
    }
    // The same list keeps what a balancer has derived from it.
    boolean same = former != null && former.list().providers().equals(listed);
    return new Choice<>(
        same ? requireNonNull(former).list() : routed.subset(List.copyOf(listed)),
        counted,
        clock.nanoTime());
  }

  /** Providers go by their addresses, so that all services of one rank alike. */
  static <P> List<P> ranked(List<P> providers, long seed) {
    record Scored<P>(P provider, long score) {}
    return providers.stream()
        .map(provider -> new Scored<>(provider, score(provider.toString(), seed)))
        .sorted(Comparator.comparingLong(Scored::score))
        .map(Scored::provider)
        .toList();
  }

  /** The generator serves only to scatter neighbouring numbers. */
  private static long score(String address, long seed) {
    return new SplittableRandom(seed + address.hashCode()).nextLong();
  }
}
