package io.covey.compat.internal.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.dubbo.config.MethodConfig;
import org.jspecify.annotations.Nullable;

/**
 * Gives names to the callback objects of a {@link MethodConfig}, for as long as its reference is
 * being made.
 */
public final class CallbackObjects {
  private static final ThreadLocal<Map<String, Object>> NAMED = ThreadLocal.withInitial(Map::of);

  private CallbackObjects() {}

  /** One of a method's callbacks. */
  record Hook(String method, String attribute, Object target, @Nullable String targetMethod) {
    String name() {
      return method + '#' + attribute;
    }
  }

  static List<Hook> of(MethodConfig method) {
    var hooks = new ArrayList<Hook>();
    String name = String.valueOf(method.getName());
    if (method.getOninvoke() != null) {
      hooks.add(new Hook(name, "oninvoke", method.getOninvoke(), method.getOninvokeMethod()));
    }
    if (method.getOnreturn() != null) {
      hooks.add(new Hook(name, "onreturn", method.getOnreturn(), method.getOnreturnMethod()));
    }
    if (method.getOnthrow() != null) {
      hooks.add(new Hook(name, "onthrow", method.getOnthrow(), method.getOnthrowMethod()));
    }
    return hooks;
  }

  static <V> V during(@Nullable List<MethodConfig> methods, Supplier<V> making) {
    var named = new HashMap<String, Object>();
    Stream.ofNullable(methods)
        .flatMap(List::stream)
        .flatMap(method -> of(method).stream())
        .forEach(hook -> named.put(hook.name(), hook.target()));
    Map<String, Object> before = NAMED.get();
    NAMED.set(named);
    try {
      return making.get();
    } finally {
      NAMED.set(before);
    }
  }

  public static @Nullable Object named(String name) {
    return NAMED.get().get(name);
  }
}
