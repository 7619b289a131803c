package io.covey.zookeeper.internal.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.text.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.security.cert.CertificateException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** Asks a server how it is, with {@code srvr}, the one command that servers allow by default. */
public record ServerProbe(ClientSettings client) {
  public static final String NEEDED_VERSION = "Covey needs ZooKeeper 3.5 or later";

  private static final int TIMEOUT_MILLIS = 2_000;
  private static final Pattern OLD_VERSION =
      Pattern.compile("Zookeeper version: (3\\.[0-4]\\.\\d+)");

  /** What a server is up to. */
  enum State {
    SERVING,
    /** It does not answer this command, and may well be serving. */
    UNKNOWN,
    NOT_SERVING,
    TOO_OLD,
    UNREACHABLE
  }

  /** The state, and why a client would fail there. */
  record Finding(State state, String problem) {
    boolean isWorthATry() {
      return state == State.SERVING || state == State.UNKNOWN;
    }
  }

  Finding of(InetSocketAddress address) {
    try (var socket = new Socket()) {
      socket.connect(address, TIMEOUT_MILLIS);
      socket.setSoTimeout(TIMEOUT_MILLIS);
      SSLContext tls = client.tls();
      if (tls == null) {
        return interpret(askStatus(socket));
      }
      try (var secure =
          (SSLSocket)
              tls.getSocketFactory()
                  .createSocket(socket, address.getHostString(), address.getPort(), true)) {
        SSLParameters parameters = secure.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm(client.jdkVerifiesHost() ? "HTTPS" : "");
        secure.setSSLParameters(parameters);
        secure.startHandshake();
        return interpret(askStatus(secure));
      } catch (SSLException | SocketException e) {
        // A server that refuses the client's certificate may or may not get to say so.
        String hint =
            e.getCause() instanceof CertificateException
                ? ""
                : "; it may not use TLS, or want a client certificate that it trusts";
        return new Finding(
            State.NOT_SERVING, "TLS failed: " + Text.printable(e.getMessage()) + hint);
      }
    } catch (IOException e) {
      return new Finding(State.UNREACHABLE, String.valueOf(e.getMessage()));
    }
  }

  private static String askStatus(Socket socket) throws SocketTimeoutException {
    var status = new ByteArrayOutputStream();
    try {
      socket.getOutputStream().write("srvr".getBytes(UTF_8));
      try {
        readInto(status, socket, TIMEOUT_MILLIS / 2);
      } catch (SocketTimeoutException slow) {
        // A TLS port waits for a fifth byte, and only then hangs up.
        socket.getOutputStream().write('\n');
        readInto(status, socket, TIMEOUT_MILLIS / 2);
      }
    } catch (SocketTimeoutException silent) {
      throw silent;
    } catch (IOException hungUp) {
      // What it has said until then still counts.
    }
    return status.toString(UTF_8);
  }

  private static void readInto(ByteArrayOutputStream status, Socket socket, int millis)
      throws IOException {
    socket.setSoTimeout(millis);
    var buffer = new byte[4096];
    for (int count = 0;
        count >= 0 && status.size() < buffer.length;
        count = socket.getInputStream().read(buffer)) {
      status.write(buffer, 0, count);
    }
  }

  private Finding interpret(String status) {
    Matcher old = OLD_VERSION.matcher(status);
    if (old.find()) {
      return new Finding(State.TOO_OLD, "it runs " + old.group(1) + ", and " + NEEDED_VERSION);
    } else if (status.contains("not currently serving")) {
      return new Finding(State.NOT_SERVING, "not serving; its ensemble may have no quorum");
    } else if (status.contains("Mode: read-only")) {
      return new Finding(State.NOT_SERVING, "it is read-only, as its ensemble has no quorum");
    } else if (status.contains("Mode: ")) {
      return new Finding(State.SERVING, "it serves, but does not give this client a session");
    }
    return new Finding(
        State.UNKNOWN,
        client.tls() == null
            ? "it hangs up; it may be full, or need TLS"
            : "it hangs up; it may be full, or want a client certificate that it trusts");
  }
}
