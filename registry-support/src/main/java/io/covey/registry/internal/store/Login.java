package io.covey.registry.internal.store;

import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A registry's user and password. Its text has no password. */
public record Login(String user, String password) {
  /** From before the host, or else from the settings. Null if there is none. */
  public static @Nullable Login of(URL url) {
    String[] inAddress = Objects.requireNonNullElse(url.getUserInfo(), "").split(":", 2);
    String user = inAddress[0].isEmpty() ? url.getParameter("username", "") : inAddress[0];
    String password = inAddress.length == 2 ? inAddress[1] : url.getParameter("password", "");
    if (user.isEmpty() && !password.isEmpty()) {
      throw new ConfigurationException("The registry has a password but no username; set both");
    }
    return user.isEmpty() ? null : new Login(user, password);
  }

  /** Why a registry has answered "not authorized" to this login, or to none. */
  public static String whyUnauthorized(@Nullable Login login) {
    return login == null
        ? "it needs a login; set the registry's username and password"
        : "the login of "
            + login
            + " is wrong or lacks the right; see the registry's username and password";
  }

  @Override
  public String toString() {
    return "user \"" + Text.printable(user) + '"';
  }
}
