package io.covey.cluster.internal.settings;

import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.GenericException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Exception classes, by name, so that one which only the provider has can be named too.
 *
 * @param names full class names
 */
public record ExceptionNames(List<String> names) {
  static final ExceptionNames NONE = new ExceptionNames(List.of());
  private static final Logger log = LoggerFactory.getLogger(ExceptionNames.class);
  private static final Pattern CLASS_NAME =
      Pattern.compile(
          "(\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*+\\.)++\\p{javaJavaIdentifierPart}++");

  static ExceptionNames parse(String text) {
    List<String> names = text.equalsIgnoreCase("false") ? List.of() : Text.commaList(text);
    if (!names.stream().allMatch(CLASS_NAME.asMatchPredicate())) {
      throw new IllegalArgumentException();
    }
    return new ExceptionNames(names);
  }

  /**
   * Looks at the classes that a reference names in its own {@code retry.on}.
   *
   * @throws ConfigurationException if one is no exception
   */
  public static void check(URL consumer, ClassLoader loader) {
    String setting = Settings.RETRY_ON.name();
    consumer
        .getParameters()
        .forEach(
            (key, text) -> {
              if (key.equals(setting) || key.endsWith('.' + setting)) {
                Settings.RETRY_ON
                    .parse(key, text)
                    .names()
                    .forEach(name -> check(key, name, loader));
              }
            });
  }

  private static void check(String key, String name, ClassLoader loader) {
    try {
      if (!Throwable.class.isAssignableFrom(Class.forName(name, false, loader))) {
        throw ConfigurationException.badValue(key, name, "an exception class");
      }
    } catch (ClassNotFoundException | LinkageError absent) {
      log.warn(
          "{} names {}, which this application does not have. Only an exception of exactly that name will match",
          key,
          name);
    }
  }

  /** Whether it is of one of these classes, or stands in for an exception that is. */
  public boolean matches(Throwable thrown, ClassLoader loader) {
    if (names.isEmpty()) {
      return false;
    }
    // Both Dubbo's stand-ins and Covey's begin their message with the original's class.
    boolean standsIn =
        thrown.getClass() == RuntimeException.class || thrown instanceof GenericException;
    String message = standsIn ? thrown.getMessage() : null;
    return matches(thrown.getClass())
        || (message != null && matches(message.split("[:\\s]", 2)[0], loader, null));
  }

  /**
   * Whether an exception of which only the name arrives is one of these. If this application lacks
   * its class, it counts as a {@code RuntimeException}, as a stand-in does.
   */
  public boolean matchesWithheld(String name, ClassLoader loader) {
    return matches(name, loader, RuntimeException.class);
  }

  private boolean matches(String name, ClassLoader loader, @Nullable Class<?> ifUnknown) {
    if (names.contains(name)) {
      return true;
    }
    if (names.isEmpty()) {
      return false;
    }
    Class<?> known = load(name, loader);
    return matches(known == null ? ifUnknown : known);
  }

  /** A provider chooses the name, so the class is never initialised. */
  private static @Nullable Class<?> load(String name, ClassLoader loader) {
    // A class loader keeps a lock for each name that it is asked to load, even a made-up one.
    if (!CLASS_NAME.matcher(name).matches()
        || loader.getResource(name.replace('.', '/') + ".class") == null) {
      return null;
    }
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException | LinkageError unusable) {
      return null;
    }
  }

  private boolean matches(@Nullable Class<?> type) {
    return type != null && (names.contains(type.getName()) || matches(type.getSuperclass()));
  }

  @Override
  public String toString() {
    return names.isEmpty() ? "false" : String.join(",", names);
  }
}
