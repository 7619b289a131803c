package io.covey.internal.layer;

import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallStep;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;

/**
 * A layer around another invoker, which it stands for in everything but the call. It hooks a call's
 * end with {@link CallFuture}, and runs foreign code in a {@link CallStep}.
 *
 * @param <T> the service interface
 */
public abstract class Layer<T> implements Invoker<T> {
  protected final Invoker<T> next;

  protected Layer(Invoker<T> next) {
    this.next = next;
  }

  @Override
  public Class<T> getInterface() {
    return next.getInterface();
  }

  @Override
  public URL getUrl() {
    return next.getUrl();
  }

  @Override
  public boolean isAvailable() {
    return next.isAvailable();
  }

  @Override
  public void destroy() {
    next.destroy();
  }
}
