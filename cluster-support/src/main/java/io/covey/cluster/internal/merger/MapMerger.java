package io.covey.cluster.internal.merger;

import io.covey.cluster.Merger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The union of maps. For a key that several have, the later group's value wins. */
final class MapMerger implements Merger<Map<?, ?>> {
  @Override
  public Map<?, ?> merge(@Nullable Map<?, ?>... items) {
    var merged = new LinkedHashMap<@Nullable Object, @Nullable Object>();
    Arrays.stream(items).filter(Objects::nonNull).forEach(merged::putAll);
    return merged;
  }
}
