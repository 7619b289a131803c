package io.covey.compat.internal.cluster;

import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.compat.internal.call.BridgedInvocation;
import io.covey.compat.internal.call.InvokerView;
import io.covey.compat.internal.call.Results;
import io.covey.compat.internal.call.UrlView;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;

/**
 * A provider as Dubbo's strategies, balancers and routers see it.
 *
 * @param <T> the service interface
 */
public final class ProviderView<T> extends InvokerView<T> {
  private final Provider<T> provider;

  private ProviderView(Provider<T> provider) {
    super(provider);
    this.provider = provider;
  }

  /** A list that the receiver may change. */
  public static <T> List<Invoker<T>> toDubbo(Collection<io.covey.rpc.Invoker<T>> providers) {
    var views = new ArrayList<Invoker<T>>(providers.size());
    providers.forEach(provider -> views.add(toDubbo(provider)));
    return views;
  }

  /** The same object each time, as some extensions compare with {@code ==}. */
  @SuppressWarnings("unchecked") // It was made for this provider.
  public static <T> Invoker<T> toDubbo(io.covey.rpc.Invoker<T> invoker) {
    var provider = (Provider<T>) invoker;
    return (Invoker<T>) provider.view(() -> new ProviderView<>(provider));
  }

  public static <T> ProviderList<T> toCovey(List<Invoker<T>> views) {
    return ProviderList.of(
        views.stream().<io.covey.rpc.Invoker<T>>map(ProviderView::toCovey).toList());
  }

  public static <T> Provider<T> toCovey(Invoker<T> view) {
    if (view instanceof ProviderView<T> own) {
      return own.provider;
    }
    throw new IllegalArgumentException(
        "Expected an invoker that the directory listed, but got " + view.getClass());
  }

  /** As on Dubbo, the consumer's parameters are laid over the provider's. */
  @Override
  public URL getUrl() {
    return new UrlView(provider.mergedUrl());
  }

  @Override
  public Result invoke(Invocation invocation) {
    invocation.addInvokedInvoker(this);
    return Results.call(
        provider,
        BridgedInvocation.toCovey(invocation),
        invocation,
        BridgedInvocation.waitingOf(invocation));
  }
}
