package io.covey.cluster;

import org.jspecify.annotations.Nullable;

/**
 * Makes one value of the answers of several groups. An extension, chosen by {@code merger="name"},
 * or by {@code merger="true"} for methods that return exactly {@code T}. Must be thread-safe.
 *
 * @param <T> the type that the method returns, or that its future holds
 */
public interface Merger<T> {
  /** Merges two or more values, given in the order of their groups. Any of them may be null. */
  @SuppressWarnings("unchecked") // Dubbo's signature, so that users' mergers compile as they are.
  @Nullable T merge(@Nullable T... items);
}
