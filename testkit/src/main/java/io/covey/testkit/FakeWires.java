package io.covey.testkit;

import io.covey.internal.call.ArgumentCodec;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.layer.Layer;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.protocol.Server;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Leads a directory to its fake providers. */
final class FakeWires implements Protocol {
  private final List<FakeProvider<?>> providers;

  FakeWires(List<? extends FakeProvider<?>> providers) {
    this.providers = List.copyOf(providers);
  }

  @Override
  public ArgumentCodec codec(ServiceDescriptor<?> service) {
    return new NoEncoding();
  }

  @Override
  @SuppressWarnings("unchecked") // A directory's providers all have its interface.
  public <T> RemoteInvoker<T> refer(ServiceDescriptor<T> service, URL url) {
    return new FakeWire<>(
        (Invoker<T>)
            providers.stream()
                .filter(each -> each.toString().equals(url.getAddress()))
                .findAny()
                .orElseThrow());
  }

  @Override
  public Server listen(URL url) {
    throw new UnsupportedOperationException("Fake providers have no port");
  }

  @Override
  public void close() {}

  private static final class FakeWire<T> extends Layer<T> implements RemoteInvoker<T> {
    FakeWire(Invoker<T> provider) {
      super(provider);
    }

    /** A method that returns a future can be late, and then times out as on a real wire. */
    @Override
    public CompletableFuture<Result> invokeAsync(Invocation invocation) {
      CompletableFuture<Result> reply = next.invokeAsync(invocation);
      if (reply.isDone()) {
        return reply;
      }
      int millis = invocation.attempt().timeoutMillis();
      var outcome = new CallFuture();
      outcome.waitFor(
          reply,
          (result, failure) ->
              invocation.executor().execute(() -> outcome.settle(result, failure)));
      Runnable timeOut =
          () ->
              outcome.fail(
                  new RpcException(
                      RpcException.TIMEOUT_EXCEPTION,
                      next + " did not answer in " + millis + " ms"));
      Clock.Timer timer =
          TestThreads.clock()
              .schedule(() -> invocation.executor().execute(timeOut), Duration.ofMillis(millis));
      return CallFuture.after(outcome, (result, failure) -> timer.cancel());
    }

    @Override
    public CompletableFuture<Void> firstConnect() {
      return CompletableFuture.completedFuture(null);
    }
  }
}
