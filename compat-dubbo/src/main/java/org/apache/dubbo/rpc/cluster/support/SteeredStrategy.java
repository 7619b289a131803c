package org.apache.dubbo.rpc.cluster.support;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.strategy.BuiltInInvoker;
import io.covey.cluster.internal.strategy.Steering;
import io.covey.compat.internal.call.BridgedInvocation;
import io.covey.compat.internal.call.Results;
import io.covey.compat.internal.call.Waiting;
import io.covey.compat.internal.cluster.DirectoryView;
import io.covey.compat.internal.cluster.ProviderView;
import io.covey.internal.call.CallRecord;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.cluster.LoadBalance;

/** One of Covey's strategies, which takes each step through the overridable methods of Dubbo's. */
final class SteeredStrategy<T> implements Steering<T> {
  private final AbstractClusterInvoker<T> owner;
  private final DirectoryView<T> directory;
  private final BuiltInInvoker<T> strategy;

  /** The keys, among a call's attributes, of what its {@code doInvoke} was given. */
  private final Object listed = new Object();

  private final Object narrowed = new Object();
  private final Object balancer = new Object();

  SteeredStrategy(String name, AbstractClusterInvoker<T> owner) {
    this.owner = owner;
    this.directory = DirectoryView.of(owner.directory);
    this.strategy = directory.joinBuiltIn(name);
    strategy.steerBy(this);
  }

  /** Notes what routing allowed, before a subclass can change it. */
  void listed(Invocation invocation, List<Invoker<T>> invokers) {
    invocation.put(listed, List.copyOf(invokers));
  }

  Result call(Invocation invocation, List<Invoker<T>> invokers, LoadBalance loadbalance) {
    owner.checkInvokers(invokers, invocation);
    io.covey.rpc.Invocation call = BridgedInvocation.toCovey(invocation);
    Invocation shared = show(call);
    // Unless a subclass has made a choice, retries are to see providers that have come meanwhile.
    shared.put(narrowed, invokers.equals(invocation.get(listed)) ? null : List.copyOf(invokers));
    shared.put(balancer, loadbalance);
    return Results.call(strategy, call, invocation, Waiting.AT_ONCE);
  }

  @Override
  @SuppressWarnings("unchecked") // It was put there by call.
  public List<io.covey.rpc.Invoker<T>> list(io.covey.rpc.Invocation call) {
    Invocation invocation = show(call);
    List<Invoker<T>> invokers =
        invocation.get(narrowed) instanceof List<?> chosen
            ? (List<Invoker<T>>) chosen
            : owner.list(invocation);
    owner.checkInvokers(invokers, invocation);
    return ProviderView.toCovey(invokers);
  }

  @Override
  public io.covey.rpc.Invoker<T> select(
      io.covey.rpc.Invocation call,
      List<io.covey.rpc.Invoker<T>> candidates,
      Collection<io.covey.rpc.Invoker<T>> tried) {
    BridgedInvocation invocation = show(call);
    List<Invoker<T>> invokers = ProviderView.toDubbo(candidates);
    LoadBalance chosen =
        invocation.get(balancer) instanceof LoadBalance given
            ? given
            : owner.initLoadBalance(invokers, invocation);
    Invoker<T> picked = owner.select(chosen, invocation, invokers, ProviderView.toDubbo(tried));
    invocation.keepAttachments();
    return ProviderView.toCovey(
        requireNonNull(picked, () -> owner.getClass().getName() + " selected no provider"));
  }

  @Override
  public CompletableFuture<io.covey.rpc.Result> attempt(
      io.covey.rpc.Invoker<T> provider, io.covey.rpc.Invocation call) {
    boolean inTurn =
        call.step() == null || call.step().record().overlap() == CallRecord.Overlap.NONE;
    Invocation invocation = show(call).waiting(inTurn ? Waiting.AT_ONCE : Waiting.WHEN_READ);
    return Results.toCovey(
        owner, () -> owner.invokeWithContext(ProviderView.toDubbo(provider), invocation));
  }

  private BridgedInvocation show(io.covey.rpc.Invocation call) {
    return new BridgedInvocation(call, owner);
  }

  void destroy() {
    strategy.destroy();
  }
}
