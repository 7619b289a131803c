package io.covey.netty.internal.client;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.Transport;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Makes invokers, and keeps one connection for all those of an address. Thread-safe. */
public final class Client implements AutoCloseable {
  public static final String HESSIAN2 = "hessian2";
  private static final int DEFAULT_PORT = 20880;
  private static final Setting<Integer> CONNECT_TIMEOUT =
      Setting.number("connect.timeout", 3000, 1);

  private final Transport transport;
  private final Hessian hessian;
  private final @Nullable String application;
  private final int maxPendingCalls;

  @GuardedBy("byAddress")
  private final Map<String, Shared> byAddress = new HashMap<>();

  /** Includes those that have lost their last invoker, but still wait for replies. */
  private final Set<Connection> open = ConcurrentHashMap.newKeySet();

  private static final class Shared {
    final Connection connection;
    int invokers;

    Shared(Connection connection) {
      this.connection = connection;
    }
  }

  /**
   * Makes a client that has no connections yet.
   *
   * @param application the name that providers are told
   * @param maxPendingCalls how many calls may wait on one connection
   */
  public Client(
      Transport transport, Hessian hessian, @Nullable String application, int maxPendingCalls) {
    this.transport = transport;
    this.hessian = hessian;
    this.application = application;
    this.maxPendingCalls = maxPendingCalls;
  }

  public <T> RemoteInvoker<T> refer(ServiceDescriptor<T> service, URL url) {
    requireHessian(url);
    var settings = ConnectionSettings.of(url);
    int connectMillis = CONNECT_TIMEOUT.from(url);
    int port = url.getPort() == 0 ? DEFAULT_PORT : url.getPort();
    String address = url.getHost() + ':' + port;
    var target = new Target(hessian, service, url, address, settings, application);
    boolean encrypted = transport.tls().isUsedFor(url);
    String key = encrypted ? "tls:" + address : address;
    synchronized (byAddress) {
      Shared shared =
          byAddress.computeIfAbsent(
              key, unused -> new Shared(open(url.getHost(), port, encrypted, connectMillis)));
      shared.invokers++;
      Connection connection = shared.connection;
      return new DubboInvoker<>(
          service.type(), url, target, connection, connection.join(settings), () -> leave(key));
    }
  }

  private static void requireHessian(URL url) {
    var offered = new ArrayList<>(Text.commaList(url.getParameter("prefer.serialization")));
    String setting = offered.isEmpty() ? "serialization" : "prefer.serialization";
    offered.addAll(Text.commaList(url.getParameter("serialization")));
    if (!offered.isEmpty() && !offered.contains(HESSIAN2)) {
      throw ConfigurationException.badValue(
          setting + " of provider " + url.getAddress(),
          url.getParameter(setting, ""),
          HESSIAN2 + " among the choices");
    }
  }

  private Connection open(String host, int port, boolean encrypted, int connectMillis) {
    var connection =
        new Connection(transport, host, port, encrypted, connectMillis, maxPendingCalls);
    open.add(connection);
    connection.closed().thenRun(() -> open.remove(connection));
    return connection;
  }

  private void leave(String address) {
    synchronized (byAddress) {
      Shared shared = requireNonNull(byAddress.get(address));
      if (--shared.invokers == 0) {
        byAddress.remove(address);
        shared.connection.closeWhenIdle();
      }
    }
  }

  /** Fails every pending call and closes every connection. */
  @Override
  public void close() {
    var closing = open.stream().map(Connection::close).toArray(CompletableFuture<?>[]::new);
    CompletableFuture.allOf(closing)
        .completeOnTimeout(null, Transport.CLOSE_MILLIS, TimeUnit.MILLISECONDS)
        .join();
  }
}
