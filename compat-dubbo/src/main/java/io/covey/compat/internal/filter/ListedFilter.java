package io.covey.compat.internal.filter;

import static java.util.Objects.requireNonNull;

import io.covey.compat.internal.call.Runs;
import io.covey.internal.bridge.Bridge;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.dubbo.rpc.BaseFilter;
import org.apache.dubbo.rpc.Filter;
import org.apache.dubbo.rpc.cluster.filter.ClusterFilter;

/**
 * One of Dubbo's filters, as the extension loader hands it out.
 *
 * @param perCall whether a consumer runs it once for each call, and not for each attempt
 */
public record ListedFilter(BaseFilter filter, boolean perCall) implements io.covey.rpc.Filter {
  /** A class that is both kinds of filter is, on a consumer, the kind that it was listed as. */
  public static ListedFilter of(BaseFilter filter, String listedAs) {
    return new ListedFilter(
        filter,
        filter instanceof ClusterFilter
            && (!(filter instanceof Filter) || listedAs.endsWith(".ClusterFilter")));
  }

  /**
   * Joins Dubbo's filters into chains. Covey's own stay where they are, but calls in process skip
   * them.
   */
  public static List<io.covey.rpc.Filter> arrange(
      List<io.covey.rpc.Filter> active, Bridge.Place place) {
    if (place == Bridge.Place.PROVIDER) {
      return joined(
          active.stream()
              .filter(
                  each ->
                      !(each instanceof ListedFilter listed) || listed.filter instanceof Filter),
          FilterChain::new);
    }
    Map<Boolean, List<io.covey.rpc.Filter>> byKind =
        active.stream()
            .filter(each -> place == Bridge.Place.CONSUMER || each instanceof ListedFilter)
            .collect(
                Collectors.partitioningBy(
                    each ->
                        each instanceof ListedFilter listed
                            ? listed.perCall
                            : each instanceof io.covey.cluster.ClusterFilter));
    List<io.covey.rpc.Filter> all =
        joined(requireNonNull(byKind.get(true)).stream(), FilterChain.PerCall::new);
    all.addAll(joined(requireNonNull(byKind.get(false)).stream(), FilterChain::new));
    return all;
  }

  private static List<io.covey.rpc.Filter> joined(
      Stream<io.covey.rpc.Filter> filters, Function<List<BaseFilter>, io.covey.rpc.Filter> chain) {
    return Runs.joined(
        filters.toList(),
        ListedFilter.class,
        run -> chain.apply(run.stream().map(ListedFilter::filter).toList()));
  }

  /** Runs it alone, as happens when a wrapper hides it from {@link #arrange}. */
  @Override
  public CompletableFuture<io.covey.rpc.Result> invokeAsync(
      io.covey.rpc.Invoker<?> next, io.covey.rpc.Invocation call) {
    return new FilterChain(List.of(filter)).invokeAsync(next, call);
  }
}
