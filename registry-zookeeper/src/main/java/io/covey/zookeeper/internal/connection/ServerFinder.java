package io.covey.zookeeper.internal.connection;

import static java.util.Objects.requireNonNull;

import io.covey.registry.internal.store.RegistrySettings;
import io.covey.zookeeper.internal.connection.ServerProbe.Finding;
import io.covey.zookeeper.internal.connection.ServerProbe.State;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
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

  private static final long PAUSE_MILLIS = 500;
  private static final int MAX_PAUSE_DOUBLINGS = 4;

  /** After this long the client gets to try anyway, in case it is only probes that fail. */
  private static final Duration MAX_SEARCH = Duration.ofSeconds(30);

  /** So many tries at servers that are known to be serving, and the session counts as refused. */
  private static final int REFUSALS = 2;

  /** The same, where servers do not say how they are. They may just be starting. */
  private static final Duration REFUSED_FOR = Duration.ofSeconds(15);

  private final List<InetSocketAddress> servers;
  private final ServerProbe probe;
  private final Consumer<Outage> onNoneServing;
  private final CountDownLatch abandoned = new CountDownLatch(1);

  private volatile boolean sessionRefused;

  // Only the client's sending thread uses these.
  private boolean hasSession;
  private boolean hopeless;
  private int triesSinceConnected;
  private int refusals;
  private long failingSinceNanos;
  private @Nullable Candidate tried;
  private int turn;

  private record Candidate(InetSocketAddress address, Finding finding) {
    @Override
    public String toString() {
      return RegistrySettings.address(address) + ": " + finding.problem();
    }
  }

  /** The listener is told what is wrong with each server, after each round that found none. */
  ServerFinder(List<InetSocketAddress> servers, ServerProbe probe, Consumer<Outage> onNoneServing) {
    this.servers = new ArrayList<>(servers);
    this.probe = probe;
    this.onNoneServing = onNoneServing;
    Collections.shuffle(this.servers);
  }

  /** Whether servers that are up keep turning down the session that the client had. */
  boolean isSessionRefused() {
    return sessionRefused;
  }

  @Override
  public InetSocketAddress next(long spinDelay) {
    if (tried != null) {
      failedAt(tried);
    }
    if (triesSinceConnected > 0) {
      pause(PAUSE_MILLIS << Math.min(triesSinceConnected - 1, MAX_PAUSE_DOUBLINGS));
    }
    if (triesSinceConnected++ == 0) {
      failingSinceNanos = System.nanoTime();
    }
    long start = System.nanoTime();
    while (!isAbandoned() && (hopeless || System.nanoTime() - start < MAX_SEARCH.toNanos())) {
      tried = findServing();
      if (tried != null) {
        return tried.address();
      }
      pause(PAUSE_MILLIS);
      failingSinceNanos = System.nanoTime();
    }
    tried = null;
    InetSocketAddress any = nextInTurn();
    return new InetSocketAddress(any.getHostString(), any.getPort());
  }

  private void failedAt(Candidate server) {
    refusals += server.finding().state() == State.SERVING ? 1 : 0;
    if (hasSession) {
      sessionRefused =
          refusals >= REFUSALS || System.nanoTime() - failingSinceNanos > REFUSED_FOR.toNanos();
    }
    boolean allTried = triesSinceConnected >= servers.size();
    if (allTried && !isAbandoned() && (!hasSession || server.finding().state() == State.UNKNOWN)) {
      onNoneServing.accept(new Outage(server.toString(), true, false));
    }
  }

  private InetSocketAddress nextInTurn() {
    turn = (turn + 1) % servers.size();
    return servers.get(turn);
  }

  private @Nullable Candidate findServing() {
    var problems = new TreeSet<String>();
    var states = EnumSet.noneOf(State.class);
    for (int i = 0; i < servers.size() && !isAbandoned(); i++) {
      Candidate server = probeEachAddress(nextInTurn());
      if (server.finding().isWorthATry()) {
        hopeless = false;
        return server;
      }
      problems.add(server.toString());
      states.add(server.finding().state());
    }
    if (!isAbandoned()) {
      states.remove(State.UNREACHABLE);
      hopeless = states.equals(Set.of(State.TOO_OLD));
      onNoneServing.accept(new Outage(String.join("; ", problems), !states.isEmpty(), hopeless));
    }
    return null;
  }

  private Candidate probeEachAddress(InetSocketAddress server) {
    List<InetAddress> hosts;
    try {
      hosts = Arrays.asList(InetAddress.getAllByName(server.getHostString()));
    } catch (UnknownHostException e) {
      return new Candidate(server, new Finding(State.UNREACHABLE, String.valueOf(e.getMessage())));
    }
    Collections.shuffle(hosts);
    Candidate best = null;
    for (InetAddress host : hosts) {
      var address = new InetSocketAddress(host, server.getPort());
      Finding finding = probe.of(address);
      if (finding.isWorthATry()) {
        return new Candidate(address, finding);
      } else if (best == null || finding.state() != State.UNREACHABLE) {
        best = new Candidate(address, finding);
      }
    }
    return requireNonNull(best);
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
    hasSession = true;
    triesSinceConnected = 0;
    refusals = 0;
    tried = null;
    sessionRefused = false;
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
