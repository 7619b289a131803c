package io.covey.compat.internal.cluster;

import static java.util.Objects.requireNonNull;

import io.covey.compat.internal.call.Runs;
import io.covey.compat.internal.call.UrlView;
import java.util.Comparator;
import java.util.List;
import org.apache.dubbo.rpc.cluster.RouterFactory;

/** One of Dubbo's router factories, as the extension loader hands it out. */
public record ListedRouter(RouterFactory factory) implements io.covey.cluster.Router {
  /** Has each factory make its router for a reference. */
  public static List<io.covey.cluster.Router> routersOf(
      io.covey.rpc.URL consumer, List<io.covey.cluster.Router> active) {
    List<io.covey.cluster.Router> byPriority =
        active.stream()
            .map(each -> each instanceof ListedRouter listed ? listed.routerOf(consumer) : each)
            .sorted(Comparator.comparingInt(io.covey.cluster.Router::getPriority))
            .toList();
    return Runs.joined(byPriority, DubboRouters.class, DubboRouters::joined);
  }

  private io.covey.cluster.Router routerOf(io.covey.rpc.URL consumer) {
    return new DubboRouters(
        List.of(
            requireNonNull(
                factory.getRouter(new UrlView(consumer)),
                () -> factory.getClass().getName() + " made no router")));
  }

  /**
   * Makes a router for this one call, as happens when a wrapper hides it from {@link #routersOf}.
   */
  @Override
  public <T> List<io.covey.rpc.Invoker<T>> route(
      List<io.covey.rpc.Invoker<T>> providers, io.covey.rpc.URL url, io.covey.rpc.Invocation call) {
    return routerOf(url).route(providers, url, call);
  }
}
