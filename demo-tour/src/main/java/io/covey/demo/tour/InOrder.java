package io.covey.demo.tour;

import io.covey.cluster.LoadBalance;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;

/** Picks the first provider on offer, so that a call is sure to meet the fault meant for it. */
public final class InOrder implements LoadBalance {
  @Override
  public <T> Invoker<T> select(List<Invoker<T>> invokers, URL url, Invocation invocation) {
    return invokers.get(0);
  }
}
