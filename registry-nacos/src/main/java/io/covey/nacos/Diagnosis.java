package io.covey.nacos;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.text.Text;
import io.covey.registry.internal.store.Login;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds out what the client does not say: why Nacos cannot be used. Blocks. */
final class Diagnosis {
  private static final Logger log = LoggerFactory.getLogger(Diagnosis.class);
  private static final int CONNECT_MILLIS = 500;
  private static final int SMALL_TEXT_BYTES = 50_000;

  private Diagnosis() {}

  /** The client dials another port than the address names. */
  static String ofPorts(NacosAddress address) {
    int offset = Integer.getInteger("nacos.server.grpc.port.offset", 1000);
    var problems = new ArrayList<String>();
    for (InetSocketAddress server : address.servers()) {
      String host = server.getHostString();
      int port = server.getPort() + offset;
      String closed = whyClosed(host, port);
      String dialled =
          "%s:%d, the gRPC port that the client dials, which is %d plus %d"
              .formatted(host, port, server.getPort(), offset);
      if (closed == null) {
        problems.add(dialled + ", is open but does not answer as Nacos 2 or later");
      } else if (whyClosed(host, server.getPort()) == null) {
        problems.add(
            "%s, is closed although %d is open: %s".formatted(dialled, server.getPort(), closed));
      } else {
        problems.add(dialled + ", is closed: " + closed);
      }
    }
    return String.join("; ", problems);
  }

  /** A login goes to the HTTP port, so it also fails if only that is closed. */
  static String ofLogin(NacosAddress address) {
    boolean noHttp =
        address.login() != null
            && address.servers().stream()
                .allMatch(server -> whyClosed(server.getHostString(), server.getPort()) != null);
    return noHttp
        ? "it needs a login, which goes to the HTTP port in the address, and that is closed"
        : Login.whyUnauthorized(address.login());
  }

  /** The client does not say why a text was not written or deleted. */
  static String ofWrite(String text) {
    int bytes = text.getBytes(UTF_8).length;
    return "most likely the login may not write there"
        + (bytes > SMALL_TEXT_BYTES
            ? ", or " + bytes + " bytes is more than the server takes"
            : "");
  }

  private static @Nullable String whyClosed(String host, int port) {
    try (var socket = new Socket()) {
      socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
      return null;
    } catch (UnknownHostException e) {
      return "unknown host";
    } catch (IOException | IllegalArgumentException e) {
      return Text.printable(e.getMessage());
    }
  }

  /**
   * Only warns, because Nacos serves a namespace that nobody has created, and fleets rely on that.
   */
  static void ofNamespace(NacosAddress address, String namespace, NacosHttp http) {
    if (namespace.equals(NacosAddress.PUBLIC)) {
      return;
    }
    try {
      Map<String, String> names = http.namespaces();
      if (!names.containsKey(namespace)) {
        log.warn(
            "{} has no namespace with the id \"{}\", so only applications that give the same id are found there. Its namespaces are, as id=name: {}",
            address,
            namespace,
            Text.printable(names));
      }
    } catch (IOException e) {
      log.debug("Cannot list the namespaces of {}: {}", address, e.getMessage());
    }
  }
}
