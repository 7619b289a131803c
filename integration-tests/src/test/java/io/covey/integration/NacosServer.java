package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** Real Nacos in a JVM of its own. Its logs are in a folder of {@code target/nacos}. */
final class NacosServer implements AutoCloseable {
  static final String PASSWORD = "open-sesame";
  static final String LOGIN = "&username=nacos&password=" + PASSWORD;

  private static final Path BUILT = Path.of("nacos-server", "target").toAbsolutePath();
  private static NacosServer shared;

  final int port;
  private final boolean clientsLogIn;
  private final Path home;
  private Process process;
  private String token = "";

  NacosServer(int port, boolean clientsLogIn) throws IOException {
    this.port = port;
    this.clientsLogIn = clientsLogIn;
    home =
        Files.createTempDirectory(
            Files.createDirectories(Path.of("target", "nacos").toAbsolutePath()), port + "-");
    start();
    send("POST", "auth/user/admin", "password=%s", PASSWORD);
    token =
        send("POST", "auth/user/login", "username=nacos&password=%s", PASSWORD)
            .get("accessToken")
            .asText();
  }

  /**
   * A start takes long, so tests share a server with Nacos's defaults, which ends with their JVM.
   */
  static synchronized NacosServer shared() throws IOException {
    if (shared == null) {
      shared = new NacosServer(8848, false);
    }
    return shared;
  }

  /** Does nothing if it is running. */
  void start() throws IOException {
    if (process != null && process.isAlive()) {
      return;
    }
    Path log = home.resolve("output.log");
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
                String.valueOf(port),
                String.valueOf(clientsLogIn))
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    await()
        .atMost(Duration.ofSeconds(150))
        .failFast("Nacos has ended; see " + log, () -> !process.isAlive())
        .until(() -> new String(Files.readAllBytes(log), UTF_8).lines().anyMatch("READY"::equals));
  }

  /** A request to the HTTP API, as an operator. The values fill the query. */
  JsonNode send(String method, String path, String query, Object... values) throws IOException {
    String filled =
        query.formatted(
            Stream.of(values).map(value -> URLEncoder.encode(value.toString(), UTF_8)).toArray());
    var request =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:%d/nacos/v3/%s?%s".formatted(port, path, filled)))
            .method(method, HttpRequest.BodyPublishers.noBody());
    if (!token.isEmpty()) {
      request.header("accessToken", token);
    }
    HttpResponse<String> reply =
        Http.CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    return new JsonMapper().readTree(reply.body());
  }

  private static final class Http {
    static final HttpClient CLIENT =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  }

  /** Kills it. It can be started again. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
