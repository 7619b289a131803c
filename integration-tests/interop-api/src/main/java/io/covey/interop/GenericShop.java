package io.covey.interop;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;

/** What either framework's generic service does in the tests. */
public final class GenericShop {
  private GenericShop() {}

  /** Replaces an order or rejects; the caller of any other method is told what it sent. */
  public static Object answer(
      String method,
      String[] types,
      Object[] arguments,
      BiFunction<String, String, RuntimeException> genericException) {
    return switch (method) {
      case "pay", "payLater" -> {
        // No enum goes back, as a typed Dubbo 2.7 caller cannot read one from text.
        var replaced = new HashMap<Object, Object>((Map<?, ?>) arguments[0]);
        replaced.keySet().retainAll(Set.of("id"));
        yield new HashMap<>(Map.of("replaces", replaced));
      }
      case "reject" ->
          throw genericException.apply(
              IllegalArgumentException.class.getName(), (String) arguments[0]);
      default -> method + Arrays.toString(types) + Arrays.deepToString(arguments);
    };
  }
}
