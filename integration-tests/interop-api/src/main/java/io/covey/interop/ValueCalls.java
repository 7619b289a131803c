package io.covey.interop;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Calls a service that was generated from the table of values. For each value it has a pair of
 * methods: {@code giveX} returns the value, and {@code takeX} describes its argument.
 */
public final class ValueCalls {
  /** How an outcome begins if the call failed. */
  public static final String FAILED = "failed: ";

  private ValueCalls() {}

  public static Object newService(Class<?> type) {
    try {
      return Class.forName(type.getName() + "Service", true, type.getClassLoader())
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(type + " has no service beside it", e);
    }
  }

  /** Sends each value once in each direction. Returns what arrived, by the name of the method. */
  public static Map<String, String> all(Class<?> type, Object remote) {
    Object local = newService(type);
    var methods = new TreeMap<String, Method>();
    Stream.of(type.getMethods()).forEach(method -> methods.put(method.getName(), method));
    var outcomes = new HashMap<String, String>();
    methods.forEach(
        (name, take) -> {
          if (name.startsWith("take")) {
            Method give = requireNonNull(methods.get(name.replace("take", "give")));
            outcomes.put(name, carry(give, local, take, remote));
            outcomes.put(give.getName(), carry(give, remote, take, local));
          }
        });
    return outcomes;
  }

  private static String carry(Method give, Object sender, Method take, Object receiver) {
    try {
      return String.valueOf(take.invoke(receiver, give.invoke(sender)));
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      String why = String.valueOf(e.getCause() == null ? e : e.getCause());
      return FAILED + why.substring(0, Math.min(why.length(), 600));
    }
  }
}
