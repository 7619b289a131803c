package org.apache.dubbo.rpc;

import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** A filter whose listener is another object, and may differ from call to call. */
public abstract class ListenableFilter implements Filter {
  protected @Nullable Listener listener;
  protected final ConcurrentMap<Invocation, Listener> listeners = new ConcurrentHashMap<>();

  public @Nullable Listener listener() {
    return listener;
  }

  public @Nullable Listener listener(Invocation invocation) {
    return listeners.getOrDefault(invocation, listener);
  }

  /** Sets the listener of one call, until that has ended. */
  public void addListener(Invocation invocation, Listener listener) {
    listeners.putIfAbsent(invocation, listener);
  }

  public void removeListener(Invocation invocation) {
    listeners.remove(invocation);
  }
}
