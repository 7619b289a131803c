package io.covey.compat.internal.call;

import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.service.GenericService;

/**
 * One of Covey's invokers as Dubbo's.
 *
 * @param <T> the service interface
 */
public abstract class InvokerView<T> implements Invoker<T> {
  protected final io.covey.rpc.Invoker<T> covey;

  protected InvokerView(io.covey.rpc.Invoker<T> covey) {
    this.covey = covey;
  }

  /** What comes next in the way of one call. */
  public static <T> Invoker<T> of(
      io.covey.rpc.Invoker<T> next, io.covey.rpc.Invocation origin, Waiting waiting) {
    return new InvokerView<>(next) {
      @Override
      public Result invoke(Invocation invocation) {
        return Results.call(
            covey, BridgedInvocation.toCovey(invocation, origin), invocation, waiting);
      }
    };
  }

  /** The type that Dubbo gives for one of Covey's. */
  @SuppressWarnings("unchecked") // A generic reference implements both.
  public static <T> Class<T> interfaceOf(Class<T> type) {
    return type == io.covey.rpc.GenericService.class
        ? (Class<T>) (Class<?>) GenericService.class
        : type;
  }

  @Override
  public Class<T> getInterface() {
    return interfaceOf(covey.getInterface());
  }

  @Override
  public URL getUrl() {
    return new UrlView(covey.getUrl());
  }

  @Override
  public boolean isAvailable() {
    return covey.isAvailable();
  }

  @Override
  public void destroy() {
    covey.destroy();
  }

  @Override
  public String toString() {
    return getInterface().getName() + " -> " + getUrl();
  }
}
