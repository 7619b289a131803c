package io.covey.extension;

import org.jspecify.annotations.Nullable;

/**
 * Gives Covey an application's objects: for the setters of extensions, and as mocks. Must be
 * thread-safe.
 */
@FunctionalInterface
public interface BeanLookup {
  /** The object of that name, or null. */
  @Nullable Object named(String name);

  /** The only object of that type, or null. */
  default @Nullable Object ofType(Class<?> type) {
    return null;
  }
}
