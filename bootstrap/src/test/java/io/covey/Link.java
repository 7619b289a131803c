package io.covey;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** A relay to a loopback port. Closing it looks to a consumer like the death of the process. */
final class Link implements AutoCloseable {
  private final InetAddress loopback = InetAddress.getLoopbackAddress();
  private final ServerSocket front = new ServerSocket(0, 50, loopback);
  private final List<Socket> sockets = new ArrayList<>();

  private volatile boolean frozen;

  Link(int targetPort) throws IOException {
    inBackground(
        () -> {
          while (true) {
            join(front.accept(), targetPort);
          }
        });
  }

  int port() {
    return front.getLocalPort();
  }

  private synchronized void join(Socket near, int targetPort) throws IOException {
    if (front.isClosed()) {
      near.close();
      return;
    }
    var far = new Socket(loopback, targetPort);
    sockets.addAll(List.of(near, far));
    inBackground(() -> relay(near, far));
    inBackground(() -> relay(far, near));
  }

  /** Keeps connections open but swallows what they carry. */
  void freeze() {
    frozen = true;
  }

  private Void relay(Socket from, Socket to) throws IOException {
    var buffer = new byte[8192];
    for (int length; (length = from.getInputStream().read(buffer)) >= 0; ) {
      if (!frozen) {
        to.getOutputStream().write(buffer, 0, length);
      }
    }
    if (!frozen) {
      to.shutdownOutput();
    }
    return null;
  }

  /** The work ends with an exception when its socket closes, which is of no interest. */
  private static void inBackground(Callable<?> work) {
    new Thread(new FutureTask<>(work), "link").start();
  }

  @Override
  public synchronized void close() {
    try {
      front.close();
      for (Socket socket : sockets) {
        socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
