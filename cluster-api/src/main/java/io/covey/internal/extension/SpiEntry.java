package io.covey.internal.extension;

import io.covey.rpc.ConfigurationException;
import org.jspecify.annotations.Nullable;

/**
 * One {@code name=class} of an SPI file.
 *
 * @param place the file and line, for messages
 */
record SpiEntry(String name, String className, String place) {
  ConfigurationException failure(Class<?> type, String reason, @Nullable Throwable cause) {
    return new ConfigurationException(
        "%s \"%s\" (%s, listed at %s) cannot be loaded: %s"
            .formatted(type.getSimpleName(), name, className, place, reason),
        cause);
  }
}
