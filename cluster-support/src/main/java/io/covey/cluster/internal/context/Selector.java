package io.covey.cluster.internal.context;

import io.covey.cluster.Directory;
import io.covey.cluster.LoadBalance;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Chooses the provider of one attempt: the sticky one, else the balancer's pick, which is made
 * again if it has a drawback. All strategies of a reference share one, so they stick to the same
 * provider. Thread-safe.
 *
 * @param <T> the service interface
 */
public final class Selector<T> {
  /** Asking again is cheaper than filtering a long list, and usually enough. */
  private static final int QUICK_PICKS = 3;

  private static final int LONG_LIST = 32;

  // What makes a provider a worse choice. Each outweighs all those before it together.
  private static final int FULL = 1;
  private static final int EJECTED = 2;
  private static final int TRIED = 4;
  private static final int REFUSES_THE_METHOD = 8;
  private static final int DOWN = 16;

  /** Each group and registry has providers of its own, and so a sticky one of its own. */
  private final Map<Directory<T>, Invoker<T>> sticky = new ConcurrentHashMap<>();

  /**
   * One choice to make.
   *
   * @param candidates at least one
   */
  public record Request<T>(
      Directory<T> directory,
      LoadBalance balancer,
      MethodSettings settings,
      Invocation invocation,
      List<Invoker<T>> candidates,
      Collection<Invoker<T>> tried) {}

  /** Returns one of the candidates. With {@code sticky}, later calls stay with it. */
  public Invoker<T> select(Request<T> request) {
    if (!request.settings().get(Settings.STICKY)) {
      return balance(request, request.tried());
    }
    Collection<Invoker<T>> avoided = request.tried();
    Invoker<T> remembered = sticky.get(request.directory());
    if (remembered != null && request.candidates().contains(remembered)) {
      if (avoided.isEmpty() && Provider.hasJustFailed(remembered)) {
        avoided = List.of(remembered);
      }
      if (drawback(remembered, request, avoided) == 0) {
        return remembered;
      }
    }
    Invoker<T> chosen = balance(request, avoided);
    sticky.put(request.directory(), chosen);
    return chosen;
  }

  /** Chooses for a hedge or a further fork, which must not move the sticky choice. */
  public Invoker<T> selectAnother(Request<T> request) {
    return balance(request, request.tried());
  }

  /** Lets go of a directory that has been destroyed. */
  public void forget(Directory<T> directory) {
    sticky.remove(directory);
  }

  private Invoker<T> balance(Request<T> request, Collection<Invoker<T>> avoided) {
    List<Invoker<T>> candidates = request.candidates();
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    for (int picks = candidates.size() < LONG_LIST ? 1 : QUICK_PICKS; picks > 0; picks--) {
      Invoker<T> picked = ask(request, candidates);
      if (drawback(picked, request, avoided) == 0) {
        return picked;
      }
    }
    return ask(request, best(request, avoided));
  }

  private Invoker<T> ask(Request<T> request, List<Invoker<T>> candidates) {
    LoadBalance balancer = request.balancer();
    Invoker<T> picked =
        balancer.select(candidates, request.directory().getUrl(), request.invocation());
    if (picked == null) {
      throw new IllegalStateException(balancer.getClass().getName() + " selected no provider");
    }
    return picked;
  }

  /** The candidates with the least drawback. Availability may change meanwhile, so ask once. */
  private List<Invoker<T>> best(Request<T> request, Collection<Invoker<T>> avoided) {
    var best = new LinkedHashSet<Invoker<T>>();
    int least = Integer.MAX_VALUE;
    for (Invoker<T> candidate : request.candidates()) {
      int drawback = drawback(candidate, request, avoided);
      if (drawback < least) {
        least = drawback;
        best.clear();
      }
      if (drawback == least) {
        best.add(candidate);
      }
    }
    return ProviderList.filter(request.candidates(), best::contains);
  }

  private int drawback(Invoker<T> invoker, Request<T> request, Collection<Invoker<T>> avoided) {
    return (Provider.isFull(invoker, request.invocation().getMethodName()) ? FULL : 0)
        + (Provider.isEjected(invoker) ? EJECTED : 0)
        + (avoided.contains(invoker) ? TRIED : 0)
        + (Provider.refuses(invoker, request.invocation()) ? REFUSES_THE_METHOD : 0)
        + (request.settings().get(Settings.AVAILABLE_CHECK) && !invoker.isAvailable() ? DOWN : 0);
  }
}
