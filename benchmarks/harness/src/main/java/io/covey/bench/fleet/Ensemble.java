package io.covey.bench.fleet;

import io.covey.bench.node.Echo;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.apache.zookeeper.server.ZooKeeperServer;
import org.apache.zookeeper.server.quorum.QuorumPeer;
import org.apache.zookeeper.server.quorum.QuorumPeer.QuorumServer;

/** Three ZooKeeper servers in this JVM. Their ports are fixed, since the namespace is our own. */
public final class Ensemble extends RegistryServer {
  private static final String ADDRESS =
      "zookeeper://127.0.0.1:2181?backup=127.0.0.1:2182,127.0.0.1:2183";

  private static final String PROVIDERS = "/dubbo/" + Echo.class.getName() + "/providers/";
  private static final int SIZE = 3;
  private static final int FAST_ELECTION = 3;
  private static final int LIMIT_TICKS = 10;

  /** ZooKeeper's default. It allows sessions of 60 s, for which both frameworks ask. */
  private static final int TICK_MILLIS = 3000;

  private final Path folder;
  private final Map<Integer, QuorumPeer> servers = new HashMap<>();

  Ensemble(Path folder) {
    System.setProperty("zookeeper.admin.enableServer", "false");
    this.folder = folder;
  }

  /** Starts one server on a free port, for runs that put ZooKeeper through no faults. */
  public static TestingServer single() throws Exception {
    System.setProperty("zookeeper.admin.enableServer", "false");
    // A session lasts at least a tick, and must outlast the freezing of its JVM.
    int tickMillis = 600_000;
    return new TestingServer(new InstanceSpec(null, -1, -1, -1, true, -1, tickMillis, -1), true);
  }

  @Override
  String address() {
    return ADDRESS;
  }

  /** Starts each server that is down, with no data, and waits for all to serve. */
  @Override
  public void start() {
    for (int id = 1; id <= SIZE; id++) {
      servers.computeIfAbsent(id, this::startServer);
    }
    Wait.require("ZooKeeper to start", () -> servers.values().stream().allMatch(Ensemble::serves));
  }

  @Override
  public void stop() {
    servers.values().forEach(QuorumPeer::shutdown);
    servers.clear();
  }

  /** Stops the leader, and waits for the others to elect one. */
  public void stopLeader() {
    QuorumPeer leader = awaitLeader();
    leader.shutdown();
    servers.values().remove(leader);
    awaitLeader();
  }

  /** Expires the session of every client, and waits until their nodes have gone. */
  public void expireSessions() {
    ZooKeeperServer leader = awaitLeader().getActiveServer();
    expire(leader, Set.copyOf(leader.getZKDatabase().getSessions()));
  }

  @Override
  void forget(int port) {
    ZooKeeperServer leader = awaitLeader().getActiveServer();
    Map<Long, Set<String>> nodes = leader.getZKDatabase().getEphemerals();
    nodes.values().removeIf(paths -> paths.stream().noneMatch(path -> names(path, port)));
    expire(leader, nodes.keySet());
  }

  @Override
  boolean lists(int port) {
    return leader().map(QuorumPeer::getActiveServer).stream()
        .flatMap(leader -> leader.getZKDatabase().getEphemerals().values().stream())
        .flatMap(Set::stream)
        .anyMatch(path -> path.startsWith(PROVIDERS) && names(path, port));
  }

  private static boolean names(String path, int port) {
    return path.contains("%3A" + port + "%2F") || path.endsWith(":" + port);
  }

  private static void expire(ZooKeeperServer leader, Set<Long> sessions) {
    sessions.forEach(leader::expire);
    Wait.require(
        "sessions to expire",
        () -> Collections.disjoint(sessions, leader.getZKDatabase().getEphemerals().keySet()));
  }

  private QuorumPeer awaitLeader() {
    Wait.require("ZooKeeper to elect a leader", () -> leader().isPresent());
    return leader().orElseThrow();
  }

  private Optional<QuorumPeer> leader() {
    return servers.values().stream()
        .filter(server -> server.getPeerState() == QuorumPeer.ServerState.LEADING && serves(server))
        .findAny();
  }

  private static boolean serves(QuorumPeer server) {
    ZooKeeperServer active = server.getActiveServer();
    return active != null && active.isRunning();
  }

  private QuorumPeer startServer(int id) {
    var members = new HashMap<Long, QuorumServer>();
    for (int member = 1; member <= SIZE; member++) {
      members.put(
          (long) member,
          new QuorumServer(member, loopback(2880 + member), loopback(3880 + member)));
    }
    try {
      File data = Files.createTempDirectory(folder, "zookeeper-" + id + "-").toFile();
      var server =
          new QuorumPeer(
              members,
              data,
              data,
              2180 + id,
              FAST_ELECTION,
              id,
              TICK_MILLIS,
              LIMIT_TICKS,
              LIMIT_TICKS,
              LIMIT_TICKS);
      server.start();
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }
}
