package io.covey.cluster.internal.merger;

import io.covey.cluster.Merger;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Joins arrays of any type, primitive or not, end to end. */
final class ArrayMerger implements Merger<Object> {
  @Override
  public @Nullable Object merge(@Nullable Object... items) {
    List<Object> arrays = Arrays.stream(items).filter(Objects::nonNull).toList();
    if (arrays.isEmpty()) {
      return null;
    }
    Class<?> component = arrays.get(0).getClass().getComponentType();
    for (Object array : arrays) {
      while (!component.isAssignableFrom(array.getClass().getComponentType())) {
        component = Objects.requireNonNullElse(component.getSuperclass(), Object.class);
        if (array.getClass().getComponentType().isPrimitive()) {
          throw new IllegalArgumentException("the groups returned arrays of different types");
        }
      }
    }
    Object merged = Array.newInstance(component, arrays.stream().mapToInt(Array::getLength).sum());
    int filled = 0;
    for (Object array : arrays) {
      System.arraycopy(array, 0, merged, filled, Array.getLength(array));
      filled += Array.getLength(array);
    }
    return merged;
  }
}
