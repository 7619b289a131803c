package io.covey.rpc;

import io.covey.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** A setting is wrong, or what it names is not there. Thrown at start-up, never by a call. */
public final class ConfigurationException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  /** The message should name the setting, its value and what is expected. */
  public ConfigurationException(String message) {
    super(message);
  }

  /** With what went wrong underneath, or null. */
  public ConfigurationException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Reads as {@code retries is "x"; expected a whole number}. */
  public static ConfigurationException badValue(String setting, Object value, String expected) {
    return new ConfigurationException(
        Text.printable(setting) + " is \"" + Text.printable(value) + "\"; expected " + expected);
  }
}
