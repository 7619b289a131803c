package io.covey.zookeeper;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/** A loopback relay to a server, which a test can cut or freeze. */
final class Link implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final InetSocketAddress server;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicLong bytesFromServer = new AtomicLong();
  private final AtomicLong bytesToServer = new AtomicLong();
  private volatile boolean cut;
  private volatile boolean frozen;

  Link(InetSocketAddress server) throws IOException {
    this.server = server;
    threads.submit(this::acceptAll);
  }

  String address() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  long bytesToServer() {
    return bytesToServer.get();
  }

  long bytesFromServer() {
    return bytesFromServer.get();
  }

  /** Drops all connections, and hangs up on new ones. */
  void cut() throws IOException {
    cut = true;
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  /** Keeps connections open but swallows what they carry. */
  void freeze() {
    frozen = true;
  }

  void restore() {
    frozen = false;
    cut = false;
  }

  private Void acceptAll() throws IOException {
    while (true) {
      Socket client = listener.accept();
      sockets.add(client);
      if (cut) {
        client.close();
      } else {
        var upstream = new Socket(server.getHostString(), server.getPort());
        sockets.add(upstream);
        threads.submit(() -> relay(client, upstream, bytesToServer));
        threads.submit(() -> relay(upstream, client, bytesFromServer));
      }
    }
  }

  private Void relay(Socket from, Socket to, AtomicLong count) throws IOException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      var buffer = new byte[8192];
      for (int length; (length = from.getInputStream().read(buffer)) >= 0; ) {
        if (!frozen) {
          count.addAndGet(length);
          to.getOutputStream().write(buffer, 0, length);
        }
      }
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
    threads.shutdownNow();
  }
}
