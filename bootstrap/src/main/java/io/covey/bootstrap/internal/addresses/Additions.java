package io.covey.bootstrap.internal.addresses;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Ids for the registries or ports that a service or reference brings after its application has
 * started. Thread-safe.
 *
 * @param <E> a registry or a port
 */
public final class Additions<E> {
  /** No id that a user gives has a space in it. */
  private static final String PREFIX = "added ";

  @GuardedBy("this")
  private final List<List<E>> sets = new ArrayList<>();

  /** The same set always gets the same id. */
  public synchronized String idOf(List<E> set) {
    if (!sets.contains(set)) {
      sets.add(List.copyOf(set));
    }
    return PREFIX + sets.indexOf(set);
  }

  /** Empty unless these ids are from {@link #idOf}. */
  public synchronized Optional<List<E>> named(@Nullable String ids) {
    List<List<E>> known = List.copyOf(sets);
    return ids == null || !ids.startsWith(PREFIX)
        ? Optional.empty()
        : Optional.of(
            Text.commaList(ids).stream()
                .flatMap(id -> known.get(Integer.parseInt(id.substring(PREFIX.length()))).stream())
                .distinct()
                .toList());
  }
}
