package io.covey.compat.internal.call;

import io.covey.internal.call.CallContext;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.dubbo.rpc.AsyncContext;
import org.jspecify.annotations.Nullable;

/** The answer that a service gives after its method has returned. */
public final class LaterReply implements AsyncContext {
  final CompletableFuture<io.covey.rpc.Result> result = new CompletableFuture<>();

  private final CallContext request = CallContext.current();
  private final @Nullable ClassLoader loader = Thread.currentThread().getContextClassLoader();
  private final AtomicBoolean stopped = new AtomicBoolean();
  private final Map<Thread, Runnable> switchesBack = new ConcurrentHashMap<>();

  LaterReply() {}

  @Override
  public void write(@Nullable Object value) {
    try {
      if (!stop()) {
        throw new IllegalStateException("This call has been answered or stopped already");
      }
      result.complete(
          value instanceof Throwable thrown
              ? io.covey.rpc.Result.ofException(thrown)
              : io.covey.rpc.Result.of(value));
    } finally {
      // Few services reset it, and the thread's next task must not inherit this request.
      resetContext();
    }
  }

  @Override
  public boolean isAsyncStarted() {
    return true;
  }

  @Override
  public boolean stop() {
    return !stopped.getAndSet(true);
  }

  /** It has been started by the time that anyone gets it. */
  @Override
  public void start() {}

  @Override
  public void signalContextSwitch() {
    Thread thread = Thread.currentThread();
    ClassLoader formerLoader = thread.getContextClassLoader();
    CallContext former = request.install();
    thread.setContextClassLoader(loader);
    switchesBack.putIfAbsent(
        thread,
        () -> {
          former.install();
          thread.setContextClassLoader(formerLoader);
        });
  }

  @Override
  public void resetContext() {
    // Inside another context, such as a continuation's, whoever installed that restores the
    // thread's.
    Runnable back =
        CallContext.current() == request ? switchesBack.remove(Thread.currentThread()) : null;
    if (back != null) {
      back.run();
    }
  }
}
