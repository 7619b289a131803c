package io.covey.cluster.internal.context;

import io.covey.cluster.LoadBalance;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the provider of one attempt: the sticky one, else the balancer's pick, which is made
 * again if it is down, was tried already or is ejected.
 *
 * @param <T> the service interface
 */
public final class Selector<T> {
  /** Asking again is cheaper than filtering a long list, and usually enough. */
  private static final int QUICK_PICKS = 3;

  private static final int LONG_LIST = 32;

  /** What makes a provider a worse choice; 0 is the best. */
  private static final int EJECTED = 1;

  private static final int TRIED = 2;

  private static final int DOWN = 4;

  private volatile @Nullable Invoker<T> sticky;

  /** Returns one of the candidates, of which there must be at least one. */
  public Invoker<T> select(
      LoadBalance balancer,
      List<Invoker<T>> candidates,
      Collection<Invoker<T>> tried,
      URL url,
      MethodSettings settings,
      Invocation invocation) {
    boolean isSticky = settings.get(Settings.STICKY);
    boolean checkAvailable = settings.get(Settings.AVAILABLE_CHECK);
    Invoker<T> remembered = isSticky ? sticky : null;
    if (remembered != null && candidates.contains(remembered)) {
      if (tried.isEmpty() && Provider.hasJustFailed(remembered)) {
        tried = List.of(remembered);
      }
      if (drawback(remembered, tried, checkAvailable) == 0) {
        return remembered;
      }
    }
    Invoker<T> chosen = candidates.get(0);
    if (candidates.size() > 1) {
      int picksLeft = candidates.size() < LONG_LIST ? 1 : QUICK_PICKS;
      boolean good;
      do {
        chosen = ask(balancer, candidates, url, invocation);
        good = drawback(chosen, tried, checkAvailable) == 0;
      } while (!good && --picksLeft > 0);
      if (!good) {
        chosen = ask(balancer, best(candidates, tried, checkAvailable), url, invocation);
      }
    }
    if (isSticky) {
      sticky = chosen;
    }
    return chosen;
  }

  private static <T> Invoker<T> ask(
      LoadBalance balancer, List<Invoker<T>> candidates, URL url, Invocation invocation) {
    Invoker<T> picked = balancer.select(candidates, url, invocation);
    if (picked == null) {
      throw new IllegalStateException(balancer.getClass().getName() + " selected no provider");
    }
    return picked;
  }

  /** The candidates with the least drawback. Availability may change meanwhile, so ask once. */
  private List<Invoker<T>> best(
      List<Invoker<T>> candidates, Collection<Invoker<T>> tried, boolean checkAvailable) {
    var best = new LinkedHashSet<Invoker<T>>();
    int least = Integer.MAX_VALUE;
    for (Invoker<T> candidate : candidates) {
      int drawback = drawback(candidate, tried, checkAvailable);
      if (drawback < least) {
        least = drawback;
        best.clear();
      }
      if (drawback == least) {
        best.add(candidate);
      }
    }
    return candidates instanceof ProviderList<T> providers
        ? providers.filter(best::contains)
        : List.copyOf(best);
  }

  private int drawback(Invoker<T> invoker, Collection<Invoker<T>> tried, boolean checkAvailable) {
    return (Provider.isEjected(invoker) ? EJECTED : 0)
        + (tried.contains(invoker) ? TRIED : 0)
        + (checkAvailable && !invoker.isAvailable() ? DOWN : 0);
  }
}
