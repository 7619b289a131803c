package io.covey.rpc;

import io.covey.internal.Internal;
import io.covey.internal.text.Text;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A setting is wrong, or what it names is not there. Thrown at start-up, never by a call. */
public final class ConfigurationException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  private final @Nullable BadSetting badSetting;
  private final @Nullable RegistryFailure registryFailure;

  private record BadSetting(String name, String value) implements Serializable {}

  private record RegistryFailure(String address, String problem) implements Serializable {}

  /** The message should name the setting, its value and what is expected. */
  public ConfigurationException(String message) {
    this(message, null, null);
  }

  /** With what went wrong underneath, or null. */
  public ConfigurationException(String message, @Nullable Throwable cause) {
    this(message, null, null);
    initCause(cause);
  }

  private ConfigurationException(
      String message, @Nullable BadSetting badSetting, @Nullable RegistryFailure registryFailure) {
    super(message);
    this.badSetting = badSetting;
    this.registryFailure = registryFailure;
  }

  /** Reads as {@code retries is "x"; expected a whole number}. */
  public static ConfigurationException badValue(String setting, Object value, String expected) {
    return ofSetting(
        setting,
        value,
        Text.printable(setting) + " is \"" + Text.printable(value) + "\"; expected " + expected,
        null);
  }

  /**
   * Not API. Like {@link #badValue}, for a message that is worded differently.
   *
   * @param value what the user set, or empty text if it is a secret
   * @hidden
   */
  @Internal
  public static ConfigurationException ofSetting(
      String setting, Object value, String message, @Nullable Throwable cause) {
    return new ConfigurationException(message, new BadSetting(setting, String.valueOf(value)), null)
        .causedBy(cause);
  }

  /**
   * Not API. A registry cannot be reached, or refuses access.
   *
   * @param address the registry's first server, as {@link URL#getAddress} gives it
   * @param advice a sentence that tells an application what to do, or empty text
   * @hidden
   */
  @Internal
  public static ConfigurationException ofRegistry(
      String address, String problem, String advice, @Nullable Throwable cause) {
    String message = advice.isEmpty() ? problem : problem + ". " + advice;
    return new ConfigurationException(message, null, new RegistryFailure(address, problem))
        .causedBy(cause);
  }

  /**
   * Not API. A copy with another message. It keeps the cause, the stack trace, and the setting or
   * registry that the failure is about.
   *
   * @hidden
   */
  @Internal
  public ConfigurationException withMessage(String message) {
    var copy = new ConfigurationException(message, badSetting, registryFailure);
    copy.setStackTrace(getStackTrace());
    return copy.causedBy(getCause());
  }

  private ConfigurationException causedBy(@Nullable Throwable cause) {
    if (cause != null) {
      initCause(cause);
    }
    return this;
  }

  /**
   * Not API. The bad setting's name, if the failure is about one. The name may be qualified, as in
   * {@code find.timeout} or {@code registry timeout}.
   *
   * @hidden
   */
  @Internal
  public Optional<String> setting() {
    return Optional.ofNullable(badSetting).map(BadSetting::name);
  }

  /**
   * Not API. Whether the bad setting has this name, with or without a qualifier.
   *
   * @hidden
   */
  @Internal
  public boolean isAbout(String name) {
    return setting()
        .filter(own -> own.equals(name) || own.endsWith('.' + name) || own.endsWith(' ' + name))
        .isPresent();
  }

  /**
   * Not API. The bad setting's value, if the failure is about one.
   *
   * @hidden
   */
  @Internal
  public Optional<String> value() {
    return Optional.ofNullable(badSetting).map(BadSetting::value);
  }

  /**
   * Not API. The address that was given to {@link #ofRegistry}, if that made the failure.
   *
   * @hidden
   */
  @Internal
  public Optional<String> registryAddress() {
    return Optional.ofNullable(registryFailure).map(RegistryFailure::address);
  }

  /**
   * Not API. What is wrong with the registry, without the advice for applications.
   *
   * @hidden
   */
  @Internal
  public Optional<String> registryProblem() {
    return Optional.ofNullable(registryFailure).map(RegistryFailure::problem);
  }
}
