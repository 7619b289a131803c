package io.covey.rpc;

import io.covey.internal.call.Futures;
import io.covey.internal.call.WaitingCaller;
import java.util.concurrent.CompletableFuture;

/**
 * Something that can be called: one provider, a whole cluster of them, or a local service.
 * Thread-safe.
 *
 * @param <T> the service interface
 */
public interface Invoker<T> {
  /** The interface whose methods it calls. */
  Class<T> getInterface();

  /** Whom it calls, with the settings in force. */
  URL getUrl();

  /** Whether a call now would probably get through. Cheap; never blocks. */
  boolean isAvailable();

  /**
   * Starts the call without blocking. The future holds a result, business exceptions included, or
   * fails with an {@link RpcException}; it never completes on an I/O thread. Cancelling it stops
   * the pending attempt.
   */
  CompletableFuture<Result> invokeAsync(Invocation invocation);

  /**
   * Makes the call and waits for it.
   *
   * @throws RpcException if it fails or the thread is interrupted; the interrupt stays set
   */
  default Result invoke(Invocation invocation) {
    var caller = new WaitingCaller(invocation.scope().callbacks());
    return caller.await(Futures.invoke(this, invocation.runOn(caller)));
  }

  /** Gives up its resources once its pending calls have ended. Idempotent; never blocks. */
  void destroy();
}
