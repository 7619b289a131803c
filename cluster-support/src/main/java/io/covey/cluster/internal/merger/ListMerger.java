package io.covey.cluster.internal.merger;

import io.covey.cluster.Merger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Joins lists end to end. */
final class ListMerger implements Merger<List<?>> {
  @Override
  public List<?> merge(@Nullable List<?>... items) {
    var merged = new ArrayList<@Nullable Object>();
    Arrays.stream(items).filter(Objects::nonNull).forEach(merged::addAll);
    return merged;
  }
}
