package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.JdkValues.parts;
import static java.util.Objects.requireNonNull;

import io.covey.netty.internal.hessian.JdkValues.Fields;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Network addresses, which Hessian sends as the JDK's private holders. No name is looked up. */
final class Addresses {
  private static final String HOLDER = "java.net.InetAddress$InetAddressHolder";
  private static final String HOLDER6 = "java.net.Inet6Address$Inet6AddressHolder";

  private Addresses() {}

  /** What an address is split into. No peer names these classes, so they need no permission. */
  sealed interface Part {}

  private record Holder(@Nullable String hostName, int address, int family) implements Part {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Holder6(byte[] address, int scope) implements Part {}

  static @Nullable Form formOf(Class<?> type) {
    if (type == Holder.class || type.getName().equals(HOLDER)) {
      return new Fields()
          .add("hostName", String.class)
          .add("address", int.class)
          .add("family", int.class)
          .form(
              Holder.class,
              HOLDER,
              holder -> parts(holder.hostName, holder.address, holder.family),
              parts -> new Holder((String) parts[0], (int) requireNonNull(parts[1]), 0));
    } else if (type == Holder6.class || type.getName().equals(HOLDER6)) {
      return new Fields()
          .add("ipaddress", byte[].class)
          .add("scope_id", int.class)
          .add("scope_id_set", boolean.class)
          .form(
              Holder6.class,
              HOLDER6,
              holder -> parts(holder.address, holder.scope, holder.scope > 0),
              parts ->
                  new Holder6(
                      (byte[]) requireNonNull(parts[0]),
                      parts[1] instanceof Integer scope ? scope : 0));
    } else if (InetAddress.class.isAssignableFrom(type)) {
      var fields = new Fields().add("holder", Holder.class);
      boolean six = type == Inet6Address.class;
      return (six ? fields.add("holder6", Holder6.class) : fields)
          .form(
              InetAddress.class,
              (six ? type : InetAddress.class).getName(),
              Addresses::split,
              Addresses::join);
    }
    return type == InetSocketAddress.class ? socketAddress() : null;
  }

  private static @Nullable Object[] split(InetAddress address) {
    String text = address.toString();
    String name = text.startsWith("/") ? null : text.substring(0, text.indexOf('/'));
    return address instanceof Inet6Address six
        ? parts(new Holder(name, 0, 2), new Holder6(address.getAddress(), six.getScopeId()))
        : parts(new Holder(name, ByteBuffer.wrap(address.getAddress()).getInt(), 1));
  }

  private static InetAddress join(@Nullable Object[] parts) {
    var holder = (Holder) requireNonNull(parts[0], "holder");
    try {
      if (parts[parts.length - 1] instanceof Holder6 six) {
        return Inet6Address.getByAddress(
            holder.hostName, six.address, six.scope > 0 ? six.scope : -1);
      }
      return InetAddress.getByAddress(
          holder.hostName, ByteBuffer.allocate(4).putInt(holder.address).array());
    } catch (UnknownHostException wrongLength) {
      throw CodecException.about(InetAddress.class, wrongLength);
    }
  }

  private static Form socketAddress() {
    return new Fields()
        .add("hostName", String.class)
        .add("addr", InetAddress.class)
        .add("port", int.class)
        .form(
            InetSocketAddress.class,
            InetSocketAddress.class.getName(),
            socket -> parts(socket.getHostString(), socket.getAddress(), socket.getPort()),
            parts -> {
              int port = (int) requireNonNull(parts[2], "port");
              return parts[1] instanceof InetAddress address
                  ? new InetSocketAddress(address, port)
                  : InetSocketAddress.createUnresolved((String) requireNonNull(parts[0]), port);
            });
  }
}
