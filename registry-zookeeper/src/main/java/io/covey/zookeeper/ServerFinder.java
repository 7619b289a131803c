package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.zookeeper.client.HostProvider;
import org.jspecify.annotations.Nullable;

/**
 * Tells one ZooKeeper client which server to try, and holds it back until one is serving.
 *
 * <p>Without this class, the client logs a stack trace about once a second throughout an outage. It
 * also waits on a silent server for that server's share of the session timeout: 20 s of 60 in an
 * ensemble of three. Names are looked up in each round, so servers may move.
 */
final class ServerFinder implements HostProvider {
  private static final int PROBE_TIMEOUT_MILLIS = 2_000;
  private static final long PAUSE_MILLIS = 500;
  private static final int MAX_PAUSE_DOUBLINGS = 4;

  /** After this long the client gets to try anyway, in case it is only probes that fail. */
  private static final Duration MAX_SEARCH = Duration.ofSeconds(30);

  private final List<InetSocketAddress> servers;
  private final Consumer<String> onNoneServing;
  private final CountDownLatch abandoned = new CountDownLatch(1);

  // Only the client's sending thread uses these.
  private int triesSinceConnected;
  private int turn;

  /** The listener is told what is wrong with each server, after each round that found none. */
  ServerFinder(List<InetSocketAddress> servers, Consumer<String> onNoneServing) {
    this.servers = new ArrayList<>(servers);
    this.onNoneServing = onNoneServing;
    Collections.shuffle(this.servers);
  }

  @Override
  public InetSocketAddress next(long spinDelay) {
    if (triesSinceConnected > 0) {
      pause(PAUSE_MILLIS << Math.min(triesSinceConnected - 1, MAX_PAUSE_DOUBLINGS));
    }
    triesSinceConnected++;
    long start = System.nanoTime();
    while (!isAbandoned() && System.nanoTime() - start < MAX_SEARCH.toNanos()) {
      InetSocketAddress serving = findServing();
      if (serving != null) {
        return serving;
      }
      pause(PAUSE_MILLIS);
    }
    InetSocketAddress any = nextInTurn();
    return new InetSocketAddress(any.getHostString(), any.getPort());
  }

  private InetSocketAddress nextInTurn() {
    turn = (turn + 1) % servers.size();
    return servers.get(turn);
  }

  private @Nullable InetSocketAddress findServing() {
    var problems = new TreeSet<String>();
    for (int i = 0; i < servers.size() && !isAbandoned(); i++) {
      InetSocketAddress server = nextInTurn();
      try {
        return probeEachAddress(server);
      } catch (IOException e) {
        problems.add(Ensemble.address(server) + ": " + e.getMessage());
      }
    }
    if (!isAbandoned()) {
      onNoneServing.accept(String.join("; ", problems));
    }
    return null;
  }

  private static InetSocketAddress probeEachAddress(InetSocketAddress server) throws IOException {
    var hosts = Arrays.asList(InetAddress.getAllByName(server.getHostString()));
    Collections.shuffle(hosts);
    IOException failure = null;
    for (InetAddress host : hosts) {
      var address = new InetSocketAddress(host, server.getPort());
      try {
        probe(address);
        return address;
      } catch (IOException e) {
        failure = e;
      }
    }
    throw requireNonNull(failure);
  }

  private static void probe(InetSocketAddress address) throws IOException {
    try (var socket = new Socket()) {
      socket.connect(address, PROBE_TIMEOUT_MILLIS);
      socket.setSoTimeout(PROBE_TIMEOUT_MILLIS);
      if (askStatus(socket).contains("not currently serving")) {
        throw new IOException("not serving; its ensemble may have no quorum");
      }
    }
  }

  /** Asks {@code srvr}, the one command that servers allow by default. */
  private static String askStatus(Socket socket) throws SocketTimeoutException {
    try {
      socket.getOutputStream().write("srvr".getBytes(UTF_8));
      return new String(socket.getInputStream().readNBytes(4096), UTF_8);
    } catch (SocketTimeoutException silent) {
      throw silent;
    } catch (IOException hungUp) {
      // A TLS port hangs up on this command, and may well be serving.
      return "";
    }
  }

  private void pause(long millis) {
    try {
      abandoned.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      abandon();
      Thread.currentThread().interrupt();
    }
  }

  /** Lets the client's thread go, so that it can end. */
  void abandon() {
    abandoned.countDown();
  }

  private boolean isAbandoned() {
    return abandoned.getCount() == 0;
  }

  @Override
  public void onConnected() {
    triesSinceConnected = 0;
  }

  @Override
  public int size() {
    return servers.size();
  }

  /** Keeps the configured servers, whatever the ensemble says about its members. */
  @Override
  public boolean updateServerList(
      Collection<InetSocketAddress> servers, InetSocketAddress current) {
    return false;
  }
}
