package io.covey.bootstrap.internal.admin;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.covey.internal.concurrent.Clock;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The admin port's HTTP server. It has threads of its own, so it answers while all workers are
 * busy.
 */
public final class AdminServer implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(AdminServer.class);

  /** A client that is slower than this loses its connection, so that it cannot keep a thread. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final Map<String, String> HEADERS =
      Map.of(
          "Cache-Control",
          "no-store",
          "X-Content-Type-Options",
          "nosniff",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");

  private final AdminRoutes routes;
  private final AdminGuard guard;
  private final HttpServer server;
  private final AdminThreads threads;

  /**
   * Starts serving.
   *
   * @param longestDrain how long going offline may wait for calls
   * @throws ConfigurationException if the port cannot be bound
   */
  public AdminServer(
      AdminSettings settings, AdminRoutes routes, Clock clock, Duration longestDrain) {
    this.routes = routes;
    this.guard = new AdminGuard(settings.token());
    this.server = bind(settings.address());
    this.threads = new AdminThreads(clock, PATIENCE.plus(longestDrain));
    server.setExecutor(threads);
    server.createContext("/", this::serve);
    // The server's own thread is a daemon only if the thread that starts it is one.
    CompletableFuture.runAsync(server::start, threads).join();
    log.info("The admin port is at {}", address());
  }

  private static HttpServer bind(InetSocketAddress address) {
    try {
      return HttpServer.create(address, 0);
    } catch (IOException e) {
      throw ConfigurationException.ofSetting(
          "admin.port",
          address.getPort(),
          "Cannot open the admin port on host %s, port %d: %s. Set another admin.port or admin.host; port 0 is any free one"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
  }

  /** Where a browser on this machine finds the status page. */
  public URI address() {
    InetAddress bound = server.getAddress().getAddress();
    String host = bound.isAnyLocalAddress() ? "127.0.0.1" : bound.getHostAddress();
    return URI.create(
        "http://"
            + (host.contains(":") ? '[' + host + ']' : host)
            + ':'
            + server.getAddress().getPort()
            + '/');
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply = threads.working(() -> answer(exchange));
      Headers headers = exchange.getResponseHeaders();
      HEADERS.forEach(headers::set);
      headers.set("Content-Type", reply.type() + "; charset=utf-8");
      if (reply.status() == 401) {
        headers.set("WWW-Authenticate", "Bearer");
      }
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(reply.status(), -1);
      } else {
        byte[] body = reply.bytes();
        exchange.sendResponseHeaders(reply.status(), body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }

  private Reply answer(HttpExchange exchange) {
    AdminRoutes.Route route = routes.at(String.valueOf(exchange.getRequestURI().getPath()));
    if (route == null) {
      return Reply.text(
          404,
          "There is no such path. Try /, /live, /ready, /snapshot, or POST /offline or /online");
    }
    String method = exchange.getRequestMethod();
    if (!route.method().equals(method.equals("HEAD") ? "GET" : method)) {
      exchange.getResponseHeaders().set("Allow", route.method());
      return Reply.text(405, "Use " + route.method());
    }
    try {
      return guard
          .refusal(exchange.getRequestHeaders())
          .map(route.toStrangers())
          .orElseGet(route.answer());
    } catch (RuntimeException e) {
      log.warn("The admin port could not answer", e);
      return Reply.text(500, "That failed; the application's log says why");
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.close();
  }
}
