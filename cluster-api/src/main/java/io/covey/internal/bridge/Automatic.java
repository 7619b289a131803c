package io.covey.internal.bridge;

import io.covey.extension.Activate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When an extension applies without being named, as {@link Activate} describes it.
 *
 * @param before the names of extensions that it must stand outside of, whatever their order
 * @param after the names of those that it must stand inside of
 */
public record Automatic(
    List<String> groups,
    List<String> conditions,
    int order,
    List<String> onClass,
    List<String> before,
    List<String> after) {

  /** Null if the class applies only where it is named. */
  public static @Nullable Automatic of(Class<?> implementation) {
    Activate own = implementation.getAnnotation(Activate.class);
    return own == null
        ? Bridge.installed().automatic(implementation)
        : new Automatic(
            List.of(own.group()),
            List.of(own.value()),
            own.order(),
            List.of(own.onClass()),
            List.of(),
            List.of());
  }
}
