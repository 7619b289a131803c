package io.covey.cluster.internal.directory;

import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Futures;
import io.covey.internal.call.Refusal;
import io.covey.internal.call.SocketAddresses;
import io.covey.internal.layer.Layer;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;

/**
 * One provider that is listed several times with different tokens, as it is after a crash until the
 * old entry expires. Timestamps cannot tell which entry is alive, since clocks get set back. So an
 * attempt whose token is rejected is made again with the next entry's.
 *
 * @param <T> the service interface
 */
final class RivalEntries<T> extends Layer<T> implements RemoteInvoker<T> {
  private final List<RemoteInvoker<T>> wires;
  private final IntConsumer onRivalAccepted;

  /**
   * Takes a wire for each entry, the likeliest first.
   *
   * @param onRivalAccepted is told the position of a later entry whose token the provider took
   */
  RivalEntries(List<RemoteInvoker<T>> wires, IntConsumer onRivalAccepted) {
    super(wires.get(0));
    this.wires = wires;
    this.onRivalAccepted = onRivalAccepted;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    var outcome = new CallFuture();
    send(0, invocation, outcome);
    return outcome;
  }

  private void send(int entry, Invocation invocation, CallFuture outcome) {
    outcome.waitFor(
        Futures.invoke(wires.get(entry), invocation),
        (result, failure) -> {
          if (failure instanceof RpcException rpc
              && rpc.refusal() == Refusal.TOKEN
              && entry + 1 < wires.size()) {
            send(entry + 1, invocation, outcome);
            return;
          }
          if (entry > 0 && failure == null) {
            onRivalAccepted.accept(entry);
          }
          outcome.settle(result, failure);
        });
  }

  @Override
  public CompletableFuture<Void> firstConnect() {
    return wires.get(0).firstConnect();
  }

  @Override
  public SocketAddresses addresses() {
    return wires.get(0).addresses();
  }

  @Override
  public String whyUnavailable() {
    return wires.get(0).whyUnavailable();
  }

  @Override
  public void destroy() {
    wires.forEach(Invoker::destroy);
  }

  @Override
  public Duration downBefore() {
    return wires.get(0).downBefore();
  }
}
