package org.apache.dubbo.rpc;

import org.jspecify.annotations.Nullable;

/**
 * Lets a service answer after its method has returned; see {@link RpcContext#startAsync}.
 * Thread-safe.
 */
public interface AsyncContext {
  /**
   * Answers the call. A {@code Throwable} is thrown to the caller.
   *
   * @throws IllegalStateException if it has been answered or stopped
   */
  void write(@Nullable Object value);

  boolean isAsyncStarted();

  /** Refuses any later {@link #write}. Returns false if that was so already. */
  boolean stop();

  void start();

  /**
   * Gives this thread the request's {@link RpcContext}, until it calls {@link #write} or {@link
   * #resetContext}.
   */
  void signalContextSwitch();

  void resetContext();
}
