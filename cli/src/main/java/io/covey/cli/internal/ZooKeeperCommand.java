package io.covey.cli.internal;

import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.zookeeper.server.ServerConfig;
import org.apache.zookeeper.server.ZooKeeperServerMain;
import org.apache.zookeeper.server.admin.AdminServer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "zookeeper",
    description = "Runs a ZooKeeper for development, on loopback, until it is stopped.",
    footer = {"%nExamples:", "  covey zookeeper", "  covey zookeeper --port 0 --data zk-data"})
final class ZooKeeperCommand extends Subcommand {
  private static final String LOOPBACK = "127.0.0.1";
  private static final long STOP_WAIT_SECONDS = 5;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "0 is any free port. The default is 2181.")
  private int port = 2181;

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description = "Where to keep the data. By default it goes with the server.")
  private @Nullable Path data;

  @Override
  void run(Main main, Terminal terminal) throws IOException {
    if (port < 0 || port > 65535) {
      throw ConfigurationException.badValue("--port", port, "0 to 65535");
    }
    // Its web console would listen on every address.
    System.setProperty("zookeeper.admin.enableServer", "false");
    Path folder =
        data == null ? Files.createTempDirectory("covey-zookeeper") : Files.createDirectories(data);
    var server = new Announcing(terminal);
    CountDownLatch stopped = closeOnShutdown(server);
    try {
      server.runFromConfig(new OnLoopback(port, folder));
    } catch (IOException | AdminServer.AdminServerException e) {
      throw Exit.UNAVAILABLE.because(
          "Cannot run ZooKeeper on %s:%d: %s".formatted(LOOPBACK, port, e.getMessage()));
    } finally {
      if (data == null) {
        delete(folder);
      }
      stopped.countDown();
    }
  }

  /** Has the JVM's exit close the server, and then wait for the latch. */
  private static CountDownLatch closeOnShutdown(Announcing server) {
    var stopped = new CountDownLatch(1);
    Runnable stop =
        () -> {
          if (server.started) {
            server.close();
          }
          try {
            stopped.await(STOP_WAIT_SECONDS, TimeUnit.SECONDS);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        };
    Runtime.getRuntime().addShutdownHook(new Thread(stop, "covey-zookeeper-stop"));
    return stopped;
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private static final class OnLoopback extends ServerConfig {
    OnLoopback(int port, Path folder) throws IOException {
      clientPortAddress = new InetSocketAddress(InetAddress.getAllByName(LOOPBACK)[0], port);
      dataDir = folder.toFile();
      dataLogDir = dataDir;
    }
  }

  private static final class Announcing extends ZooKeeperServerMain {
    private final Terminal terminal;
    volatile boolean started;

    Announcing(Terminal terminal) {
      this.terminal = terminal;
    }

    @Override
    protected void serverStarted() {
      started = true;
      String address = "zookeeper://" + LOOPBACK + ':' + getClientPort();
      terminal.show(
          new Row().with("registry", address),
          () -> terminal.line("Serving until Ctrl-C. To use it: export COVEY_REGISTRY=" + address));
    }
  }
}
