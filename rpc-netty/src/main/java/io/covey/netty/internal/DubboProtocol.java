package io.covey.netty.internal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.call.ArgumentCodec;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.protocol.Server;
import io.covey.netty.internal.client.Client;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.server.DubboServer;
import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.Transport;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;

/** The {@code dubbo://} protocol with Hessian 2. It starts no thread until it is used. */
public final class DubboProtocol implements Protocol {
  private static final int MAX_PENDING_CALLS = 100_000;

  private final Executor callbacks;
  private final Hessian hessian;
  private final Transport transport;
  private final Client client;
  private final Set<Server> servers = ConcurrentHashMap.newKeySet();

  @GuardedBy("this")
  private boolean closed;

  /**
   * Reads the application's settings.
   *
   * @param application has the parameters {@code application}, {@code serialize.check.status},
   *     {@code serialize.allow} and {@code iothreads}
   * @param callbacks runs the continuations of served calls
   * @param classLoader finds the classes that peers name, and the allow-list resources
   * @throws ConfigurationException if a setting is bad
   */
  public DubboProtocol(URL application, Executor callbacks, ClassLoader classLoader) {
    this.callbacks = callbacks;
    this.transport = new Transport(application, classLoader);
    this.hessian = new Hessian(application, classLoader, transport.spares());
    this.client =
        new Client(transport, hessian, application.getParameter("application"), MAX_PENDING_CALLS);
  }

  /**
   * Checks the wire settings of one of this application's own services or references. Otherwise
   * they are first read when a consumer meets a provider, which would then be skipped.
   *
   * @throws ConfigurationException if a setting is bad
   */
  public static void checkSettings(URL own) {
    ConnectionSettings.of(own);
    String serialization = own.getParameter("serialization", "");
    if (!serialization.isEmpty() && !serialization.equals(Client.HESSIAN2)) {
      throw ConfigurationException.badValue("serialization", serialization, Client.HESSIAN2);
    }
  }

  @Override
  public ArgumentCodec codec(ServiceDescriptor<?> service) {
    return hessian.codec(service);
  }

  @Override
  public synchronized <T> RemoteInvoker<T> refer(ServiceDescriptor<T> service, URL url) {
    requireOpen();
    return client.refer(service, url);
  }

  @Override
  public synchronized Server listen(URL url) {
    requireOpen();
    var server = new DubboServer(url, transport, hessian, callbacks, servers::remove);
    servers.add(server);
    return server;
  }

  @GuardedBy("this")
  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("The dubbo protocol has been closed");
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    servers.forEach(Server::close);
    client.close();
    transport.close();
  }
}
