package io.covey.internal.extension;

import io.covey.rpc.ConfigurationException;
import org.jspecify.annotations.Nullable;

/**
 * One {@code name=class} of an SPI file.
 *
 * @param listedAs the name of the file
 * @param place the file and line, for messages
 * @param replaced the earlier entry of the same name, if any
 */
record SpiEntry(
    String name, String className, String listedAs, String place, @Nullable SpiEntry replaced) {
  boolean isBuiltIn() {
    return className.matches("io\\.covey\\.cluster\\.internal\\.[^$]*");
  }

  ConfigurationException failure(Class<?> type, String reason, @Nullable Throwable cause) {
    return new ConfigurationException(
        "%s \"%s\" (%s, listed at %s) cannot be loaded: %s"
            .formatted(type.getSimpleName(), name, className, place, reason),
        cause);
  }
}
