package io.covey.demo.tour;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;
import org.springframework.util.FileSystemUtils;

/** An embedded ZooKeeper and the JVMs that use it, all on free loopback ports. Thread-safe. */
final class Fleet implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int TICK_MILLIS = 2000;
  private static final int MAX_CONNECTIONS = 100;

  private final Path directory;
  private final ServerCnxnFactory zooKeeper;
  private final List<Jvm> jvms = new ArrayList<>();
  private boolean closed;

  Fleet() throws IOException {
    zooKeeper =
        ServerCnxnFactory.createFactory(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), MAX_CONNECTIONS);
    directory = Files.createTempDirectory("covey-demo");
  }

  /** Starts ZooKeeper, and returns its address. */
  synchronized String startZooKeeper() throws IOException, InterruptedException {
    requireOpen();
    zooKeeper.startup(new ZooKeeperServer(directory.toFile(), directory.toFile(), TICK_MILLIS));
    return address();
  }

  synchronized Jvm start(String name, Class<?> main, Map<String, String> properties)
      throws IOException {
    requireOpen();
    var all = new HashMap<>(properties);
    all.putAll(Map.of("demo.name", name, "demo.zookeeper", address(), "demo.host", LOOPBACK));
    var jvm = new Jvm(name, main, all, directory.resolve(name + ".log"));
    jvms.add(jvm);
    return jvm;
  }

  /** A file that goes when the fleet closes. */
  Path file(String name) {
    return directory.resolve(name);
  }

  String address() {
    return LOOPBACK + ":" + zooKeeper.getLocalPort();
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("The demo was stopped");
    }
  }

  synchronized boolean isClosed() {
    return closed;
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    jvms.forEach(Jvm::kill);
    zooKeeper.shutdown();
    FileSystemUtils.deleteRecursively(directory.toFile());
  }
}
