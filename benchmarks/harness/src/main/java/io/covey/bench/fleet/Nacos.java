package io.covey.bench.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.bench.node.Echo;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One Nacos server in a JVM of its own. */
final class Nacos extends RegistryServer {
  private static final Path BUILT =
      Path.of("integration-tests", "nacos-server", "target").toAbsolutePath();
  private static final URI PROVIDERS =
      URI.create(
          "http://127.0.0.1:8848/nacos/v3/client/ns/instance/list?serviceName=providers:"
              + Echo.class.getName()
              + "::");

  private final Path home;
  private @Nullable Process process;

  Nacos(Path folder) {
    home = folder.resolve("nacos");
  }

  @Override
  String address() {
    return "nacos://127.0.0.1:8848";
  }

  @Override
  String classPath(Contender contender) throws IOException {
    String checkout = Path.of("").toAbsolutePath() + File.separator;
    return Stream.of(Contender.classPath("nacos").split(File.pathSeparator))
        .filter(entry -> contender == Contender.COVEY || !entry.startsWith(checkout))
        .collect(
            Collectors.joining(File.pathSeparator, contender.classPath() + File.pathSeparator, ""));
  }

  @Override
  public void start() {
    if (process != null) {
      return;
    }
    Path log = home.resolve("log");
    try {
      process =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Xmx384m",
                  "-XX:+UseSerialGC",
                  "-XX:TieredStopAtLevel=1",
                  "--add-opens=java.base/java.lang=ALL-UNNAMED",
                  "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
                  "--add-opens=java.base/java.util=ALL-UNNAMED",
                  "-cp",
                  BUILT.resolve("classes")
                      + File.pathSeparator
                      + Files.readString(BUILT.resolve("classpath.txt")).strip(),
                  "io.covey.nacosserver.Main",
                  "8848",
                  "false")
              .directory(Files.createDirectories(home).toFile())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Wait.require("Nacos to start; see " + log, () -> read(log.toUri()).contains("READY"));
  }

  /** SIGKILL. It keeps its config store, and loses all instances. */
  @Override
  public void stop() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
      process = null;
    }
  }

  @Override
  boolean lists(int port) {
    return read(PROVIDERS).contains("\"port\":" + port + ',');
  }

  @Override
  void forget(int port) {
    Wait.require("Nacos to notice a closed connection", () -> !lists(port));
  }

  /** Empty if it cannot be read. */
  private static String read(URI source) {
    try {
      URLConnection connection = source.toURL().openConnection();
      connection.setReadTimeout(5_000);
      try (InputStream in = connection.getInputStream()) {
        return new String(in.readAllBytes(), UTF_8);
      }
    } catch (IOException notUp) {
      return "";
    }
  }
}
