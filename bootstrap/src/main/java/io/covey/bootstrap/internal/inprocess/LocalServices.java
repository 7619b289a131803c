package io.covey.bootstrap.internal.inprocess;

import io.covey.internal.call.GenericCall;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.layer.Layer;
import io.covey.internal.protocol.Server;
import io.covey.internal.setting.Setting;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** The services of this Covey that its own references call without going over the wire. */
public final class LocalServices {
  /** Where a service can be called from, or where a reference looks. */
  public enum Scope {
    ANY,
    LOCAL,
    REMOTE,
    NONE
  }

  private static final Setting<Scope> SCOPE =
      Setting.of(
          "scope",
          Scope.ANY,
          "local, remote or, on a service, none",
          text ->
              switch (text.toLowerCase(Locale.ROOT)) {
                case "local" -> Scope.LOCAL;
                case "remote" -> Scope.REMOTE;
                case "none" -> Scope.NONE;
                default -> throw new IllegalArgumentException();
              });

  private final Map<String, Invoker<?>> byKey = new ConcurrentHashMap<>();

  private final Environment environment;

  public LocalServices(Environment environment) {
    this.environment = environment;
  }

  /** The scope of a service or reference. Only the wire turns maps into objects and back. */
  public static Scope scopeOf(URL url) {
    Scope scope = SCOPE.from(url);
    if (!GenericCall.GENERIC.from(url)) {
      return scope;
    } else if (scope == Scope.LOCAL) {
      throw ConfigurationException.badValue("scope", "local", "remote, as generic calls are");
    }
    return scope == Scope.ANY ? Scope.REMOTE : scope;
  }

  public Server.Exporter add(Invoker<?> service) {
    String key = service.getUrl().getServiceKey();
    byKey.put(key, service);
    return () -> byKey.remove(key, service);
  }

  public void clear() {
    byKey.clear();
  }

  public boolean has(URL consumer) {
    return byKey.containsKey(consumer.getServiceKey());
  }

  /**
   * Calls the local service whenever there is one, unless the call is meant for all providers.
   *
   * @param local leads to {@link #only}
   */
  public <T> Invoker<T> preferring(Invoker<T> local, Invoker<T> remote, URL consumer) {
    String key = consumer.getServiceKey();
    return new Layer<>(remote) {
      @Override
      public CompletableFuture<Result> invokeAsync(Invocation invocation) {
        boolean stays =
            byKey.containsKey(key)
                && !"broadcast"
                    .equals(getUrl().getMethodParameter(invocation.getMethodName(), "cluster"));
        return (stays ? local : next).invokeAsync(invocation);
      }
    };
  }

  /** Calls the local service, or fails while there is none. */
  public <T> Invoker<T> only(Class<T> type, URL consumer) {
    String key = consumer.getServiceKey();
    var caller = new InProcessCaller(consumer, environment);
    return new InProcessInvoker<>(
        type,
        consumer,
        invocation -> {
          Invoker<?> local = byKey.get(key);
          if (local == null) {
            throw new RpcException(
                RpcException.FORBIDDEN_EXCEPTION,
                "No provider of " + key + ": scope is local, and this application exports none");
          }
          return caller.call(local, invocation);
        });
  }
}
