package io.covey.bootstrap.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decides whether a request may read the application's state or change it. */
final class AdminGuard {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.[0-9]{1,3}){3}|\\[(::|(0:){7})1])(:[0-9]{1,5})?");
  private static final String BEARER = "Bearer ";

  private final String token;

  /** Takes empty text if there is no token. */
  AdminGuard(String token) {
    this.token = token;
  }

  /** The answer that turns the request away, if it must be. */
  Optional<Reply> refusal(Headers request) {
    String host = header(request, "Host");
    if (isFromAnotherSite(request, host)) {
      return Optional.of(Reply.text(403, "Requests from other sites are refused"));
    } else if (token.isEmpty()) {
      // A site can point its own name at 127.0.0.1, and its pages then count as this port's own.
      return LOOPBACK_HOST.matcher(host).matches()
          ? Optional.empty()
          : Optional.of(
              Reply.text(403, "Without admin.token, use this port only as localhost or 127.0.0.1"));
    }
    return hasToken(header(request, "Authorization"))
        ? Optional.empty()
        : Optional.of(
            Reply.text(401, "Send admin.token in the header Authorization: Bearer TOKEN"));
  }

  /** Browsers set these headers, and a page cannot change them. Other clients send neither. */
  private static boolean isFromAnotherSite(Headers request, String host) {
    String site = header(request, "Sec-Fetch-Site");
    if (!site.isEmpty()) {
      return !site.equals("same-origin") && !site.equals("none");
    }
    String origin = header(request, "Origin");
    return !origin.isEmpty()
        && !origin.equalsIgnoreCase("http://" + host)
        && !origin.equalsIgnoreCase("https://" + host);
  }

  private boolean hasToken(String authorization) {
    return authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())
        && MessageDigest.isEqual(
            authorization.substring(BEARER.length()).strip().getBytes(UTF_8),
            token.getBytes(UTF_8));
  }

  private static String header(Headers request, String name) {
    return Objects.requireNonNullElse(request.getFirst(name), "");
  }
}
