package io.covey.bootstrap.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.covey.Snapshot;
import io.covey.bootstrap.internal.consuming.ReferenceManager;
import io.covey.bootstrap.internal.observe.RecentCalls;
import io.covey.bootstrap.internal.providing.ServiceManager;
import io.covey.internal.text.Secrets;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What the admin port answers at each path. Thread-safe. */
public final class AdminRoutes {
  private final Supplier<Snapshot> snapshot;
  private final Supplier<String> notReadyBecause;
  private final ServiceManager providing;
  private final ReferenceManager consuming;
  private final RecentCalls recent;

  /**
   * One path.
   *
   * @param toStrangers given the guard's refusal, returns what the refused client gets
   */
  record Route(String method, Supplier<Reply> answer, UnaryOperator<Reply> toStrangers) {
    static Route guarded(String method, Supplier<Reply> answer) {
      return new Route(method, answer, refusal -> refusal);
    }

    /** For what tells nothing of the application. */
    static Route open(Supplier<Reply> answer) {
      return new Route("GET", answer, refusal -> answer.get());
    }
  }

  public AdminRoutes(
      Supplier<Snapshot> snapshot,
      Supplier<String> notReadyBecause,
      ServiceManager providing,
      ReferenceManager consuming,
      RecentCalls recent) {
    this.snapshot = snapshot;
    this.notReadyBecause = notReadyBecause;
    this.providing = providing;
    this.consuming = consuming;
    this.recent = recent;
  }

  @Nullable Route at(String path) {
    return switch (path) {
      case "/" -> Route.open(() -> file("status.html", "text/html"));
      case "/status.js" -> Route.open(() -> file("status.js", "text/javascript"));
      case "/status.css" -> Route.open(() -> file("status.css", "text/css"));
      case "/live" -> Route.open(() -> Reply.text(200, "live"));
      // A probe has no token, and needs no reason.
      case "/ready" -> new Route("GET", () -> ready(true), refusal -> ready(false));
      case "/snapshot" -> Route.guarded("GET", () -> MaskedJson.reply(snapshot.get()));
      case "/status.json" ->
          Route.guarded(
              "GET",
              () ->
                  MaskedJson.reply(
                      StatusReport.of(
                          snapshot.get(), providing.isOffline(), consuming.live(), recent)));
      case "/offline" -> Route.guarded("POST", this::offline);
      case "/online" -> Route.guarded("POST", this::online);
      default -> null;
    };
  }

  private Reply ready(boolean withReason) {
    String reason = notReadyBecause.get();
    return reason.isEmpty()
        ? Reply.text(200, "ready")
        : Reply.text(503, withReason ? "not ready: " + Secrets.hide(reason) : "not ready");
  }

  private Reply offline() {
    if (!providing.setOffline(true)) {
      return Reply.text(
          503, "offline, but a registry has not confirmed it; it is told when it answers again");
    }
    if (snapshot.get().services().isEmpty()) {
      return Reply.text(
          200, "offline, but this instance serves nothing; the calls that it makes go on");
    }
    return providing.awaitQuiet()
        ? Reply.text(200, "offline, and no call is running")
        : Reply.text(202, "offline, but calls are still running or coming");
  }

  private Reply online() {
    return providing.setOffline(false)
        ? Reply.text(200, "online")
        : Reply.text(
            503, "online, but a registry has not confirmed it; it is told when it answers again");
  }

  private static Reply file(String name, String type) {
    try (InputStream in = requireNonNull(AdminRoutes.class.getResourceAsStream(name), name)) {
      return new Reply(200, type, new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
