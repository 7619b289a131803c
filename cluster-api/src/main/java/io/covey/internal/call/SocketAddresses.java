package io.covey.internal.call;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The two ends of the connection that a call uses, as this application sees them. */
public record SocketAddresses(@Nullable InetSocketAddress local, InetSocketAddress remote) {
  private static final InetSocketAddress LOOPBACK =
      new InetSocketAddress(InetAddress.getLoopbackAddress().getHostAddress(), 0);

  /** Both ends of a call that stays in process: loopback with port 0, as in Dubbo. */
  public static final SocketAddresses IN_PROCESS = new SocketAddresses(LOOPBACK, LOOPBACK);

  /** A provider that is not connected. */
  public static SocketAddresses unconnected(String host, int port) {
    return new SocketAddresses(null, InetSocketAddress.createUnresolved(host, port));
  }
}
