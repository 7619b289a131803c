package io.covey.cluster.internal.merger;

import io.covey.cluster.Merger;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The union of sets, in the order in which the elements first appear. */
final class SetMerger implements Merger<Set<?>> {
  @Override
  public Set<?> merge(@Nullable Set<?>... items) {
    var merged = new LinkedHashSet<@Nullable Object>();
    Arrays.stream(items).filter(Objects::nonNull).forEach(merged::addAll);
    return merged;
  }
}
