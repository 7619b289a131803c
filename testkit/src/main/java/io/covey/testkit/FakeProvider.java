package io.covey.testkit;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.reference.FilterLayer;
import io.covey.internal.call.CallStep;
import io.covey.internal.layer.Layer;
import io.covey.internal.layer.LocalCall;
import io.covey.rpc.EchoService;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A provider without a socket. It answers from an object of yours, on the caller's thread, and
 * remembers its calls. Give it to a filter, a router or a balancer as it is, and to a strategy
 * through {@link FakeDirectory}. Thread-safe.
 *
 * @param <T> the service interface
 */
public final class FakeProvider<T> implements Invoker<T> {
  private final Class<T> type;
  private final URL url;
  private final T implementation;
  private final List<Invocation> calls = new CopyOnWriteArrayList<>();
  private volatile @Nullable FailureKind failure;
  private volatile boolean available = true;
  private volatile List<Filter> ownFilters = List.of();

  private FakeProvider(Class<T> type, URL url, T implementation) {
    this.type = type;
    this.url = url;
    this.implementation = implementation;
  }

  /**
   * A provider that is up.
   *
   * @param address {@code host:port}, perhaps with settings and labels: {@code
   *     a:20880?region=north&weight=10}
   * @throws IllegalArgumentException if that is no address
   */
  public static <T> FakeProvider<T> of(Class<T> type, String address, T implementation) {
    URL given = URL.valueOf(address.contains("://") ? address : "dubbo://" + address);
    URL url =
        URL.of("dubbo", given.getHost(), given.getPort(), type.getName(), given.getParameters())
            .withParameters(Map.of("interface", type.getName(), "side", "provider"));
    return new FakeProvider<>(type, url, requireNonNull(implementation, "implementation"));
  }

  /**
   * From now on, each call fails with an {@link RpcException} of this kind, and the implementation
   * does not run.
   */
  public FakeProvider<T> fail(FailureKind kind) {
    failure = requireNonNull(kind, "kind");
    return this;
  }

  /**
   * From now on it is not available, as if its connection had broken, and each call fails as not
   * sent.
   */
  public FakeProvider<T> disconnect() {
    available = false;
    return fail(FailureKind.NOT_SENT);
  }

  /** Undoes {@link #fail} and {@link #disconnect}. */
  public FakeProvider<T> recover() {
    failure = null;
    available = true;
    return this;
  }

  /**
   * From now on these filters run around the implementation, the first outermost. They run as on a
   * provider, and so find the request in {@code RpcContext}.
   */
  public FakeProvider<T> filterRequests(Filter... filters) {
    ownFilters = List.of(filters);
    return this;
  }

  /** The calls that it was given, those that failed included, oldest first. */
  public List<Invocation> calls() {
    return List.copyOf(calls);
  }

  /**
   * This provider behind filters, the first outermost. They run as on a consumer: a {@link
   * Filter.Listener} is told, and what a filter sets in {@code RpcContext} goes with the call.
   */
  public Invoker<T> behind(Filter... filters) {
    return FilterLayer.around(List.of(filters), this);
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    // Covey probes a provider that it has ejected, which is no call of the test's.
    boolean probe = invocation.method().reflected().getDeclaringClass() == EchoService.class;
    if (!probe) {
      calls.add(invocation);
    }
    FailureKind kind = failure;
    if (kind != null) {
      return CompletableFuture.failedFuture(
          new RpcException(
              RpcException.NETWORK_EXCEPTION,
              kind,
              "The fake provider " + this + (available ? " was told to fail" : " is disconnected"),
              null));
    } else if (probe) {
      return CompletableFuture.completedFuture(Result.of(invocation.getArguments()[0]));
    }
    Invoker<T> service =
        new Layer<>(this) {
          @Override
          public CompletableFuture<Result> invokeAsync(Invocation request) {
            CallStep step = CallStep.begin(request);
            return step.run(
                implementation, () -> LocalCall.invoke(implementation, step.invocation()));
          }
        };
    Invoker<T> filtered = FilterLayer.around(ownFilters, service);
    CallStep request = CallStep.serving(invocation);
    return request.run(this, () -> CallStep.passOn(filtered, request.invocation()));
  }

  @Override
  public Class<T> getInterface() {
    return type;
  }

  @Override
  public URL getUrl() {
    return url;
  }

  @Override
  public boolean isAvailable() {
    return available;
  }

  /** Does nothing, so that several directories can share it. */
  @Override
  public void destroy() {}

  /** Its address. */
  @Override
  public String toString() {
    return url.getAddress();
  }
}
