package io.covey.cluster.internal.merger;

import io.covey.cluster.Merger;
import io.covey.internal.extension.ExtensionLoader;
import io.covey.internal.extension.Extensions;
import io.covey.internal.reflect.Types;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.RpcException;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How the answers of one method are merged. Thread-safe. */
public final class Merge {
  private final Function<List<@Nullable Object>, @Nullable Object> function;

  private Merge(Function<List<@Nullable Object>, @Nullable Object> function) {
    this.function = function;
  }

  /**
   * The merge that a {@code merger} setting names for a result type.
   *
   * @throws ConfigurationException if there is none, or it does not fit the type
   */
  public static Merge of(String merger, Type resultType, Extensions extensions) {
    Class<?> type = Types.boxed(Types.erase(resultType));
    if (type == Void.class) {
      return new Merge(values -> null);
    } else if (merger.startsWith(".")) {
      return byMethod(merger, type);
    }
    var loader = extensions.of(Merger.class);
    var broken = new ArrayList<ConfigurationException>();
    boolean byType = merger.equalsIgnoreCase("true") || merger.equals("default");
    // A user's merger for a type comes before the built-in one.
    List<String> names =
        byType
            ? loader.names().stream()
                .filter(name -> loads(loader, name, broken))
                .sorted(Comparator.comparing(name -> isBuiltIn(loader.classOf("merger", name))))
                .toList()
            : List.of(merger);
    for (String name : names) {
      Class<?> merges = mergedType(loader.classOf("merger", name));
      boolean fits =
          loader.classOf("merger", name) == ArrayMerger.class
              ? type.isArray()
              : merges == type
                  || (!byType && (merges.isAssignableFrom(type) || type.isAssignableFrom(merges)));
      if (fits) {
        Merger<?> chosen = loader.get("merger", name);
        return new Merge(values -> call(chosen, merges, values));
      }
    }
    throw ConfigurationException.badValue(
        "merger",
        merger,
        "a Merger for "
            + type.getTypeName()
            + ", or .method"
            + (broken.isEmpty() ? "" : " (" + broken.get(0).getMessage() + ")"));
  }

  private static boolean loads(
      ExtensionLoader<?> loader, String name, List<ConfigurationException> broken) {
    try {
      loader.classOf("merger", name);
      return true;
    } catch (ConfigurationException e) {
      broken.add(e);
      return false;
    }
  }

  private static boolean isBuiltIn(Class<?> merger) {
    return merger.getPackageName().equals(Merge.class.getPackageName());
  }

  private static Class<?> mergedType(Class<?> merger) {
    return Types.erase(Types.resolve(Merger.class.getTypeParameters()[0], merger));
  }

  @SuppressWarnings("unchecked") // The array is made of the merger's own type.
  private static <V> @Nullable V call(
      Merger<V> merger, Class<?> type, List<@Nullable Object> values) {
    for (Object value : values) {
      if (value != null && !type.isInstance(value)) {
        throw new IllegalArgumentException(
            "the merger takes " + type.getName() + ", but got " + value.getClass().getName());
      }
    }
    return merger.merge(values.toArray((V[]) Array.newInstance(type, 0)));
  }

  private static Merge byMethod(String merger, Class<?> type) {
    Method method =
        Arrays.stream(type.getMethods())
            .filter(
                m ->
                    m.getName().equals(merger.substring(1)) && !Modifier.isStatic(m.getModifiers()))
            .filter(
                m -> m.getParameterCount() == 1 && m.getParameterTypes()[0].isAssignableFrom(type))
            .min(Comparator.comparing(m -> m.getParameterTypes()[0] != type))
            .orElseThrow(
                () ->
                    ConfigurationException.badValue(
                        "merger",
                        merger,
                        "a public method of " + type.getName() + " that takes one"));
    method.trySetAccessible();
    boolean returnsMerged = method.getReturnType().isAssignableFrom(type);
    return new Merge(
        values ->
            values.stream()
                .filter(Objects::nonNull)
                .reduce(
                    (merged, value) -> {
                      try {
                        Object returned = method.invoke(merged, value);
                        return returnsMerged ? returned : merged;
                      } catch (ReflectiveOperationException e) {
                        throw new IllegalStateException(
                            Objects.requireNonNullElse(e.getCause(), e));
                      }
                    })
                .orElse(null));
  }

  /**
   * Merges the answers. A lone one is returned as it is.
   *
   * @throws RpcException if the merger throws
   */
  public @Nullable Object apply(List<@Nullable Object> values, Invocation invocation) {
    try {
      return values.size() == 1 ? values.get(0) : function.apply(values);
    } catch (RuntimeException e) {
      String message = "Merging the answers to " + invocation + " failed: " + e;
      throw new RpcException(RpcException.UNKNOWN_EXCEPTION, FailureKind.FUTILE, message, e);
    }
  }
}
