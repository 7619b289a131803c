package io.covey.netty.internal.generic;

import io.covey.internal.call.GenericCall;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.reflect.Types;
import io.covey.internal.text.Text;
import io.covey.netty.internal.hessian.CodecException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Matches the names of types to methods. It compares text, and so loads no class. */
public final class Overloads {
  private static final Pattern DESCRIPTOR = Pattern.compile("(\\[*+)(?:L([^;]++);|([ZBCSIJFD]))");
  private static final Map<String, String> PRIMITIVES =
      Types.PRIMITIVES.stream()
          .collect(Collectors.toUnmodifiableMap(Class::descriptorString, Class::getName));

  private Overloads() {}

  /** The one method that a generic call means. */
  static MethodDescriptor choose(ServiceDescriptor<?> service, GenericCall call) {
    var named = new ArrayList<MethodDescriptor>();
    var fitting = new LinkedHashMap<String, MethodDescriptor>();
    for (MethodDescriptor method : service.methods()) {
      if (method.name().equals(call.method())) {
        named.add(method);
        if (fits(method, call)) {
          fitting.putIfAbsent(method.parameterDescriptor(), method);
        }
      }
    }
    if (fitting.size() == 1) {
      return fitting.values().iterator().next();
    } else if (named.isEmpty()) {
      throw new CodecException(
          "there is no such method; expected one of " + String.join(", ", service.methodNames()));
    }
    String problem =
        !fitting.isEmpty()
            ? "it is overloaded, so give the parameter types"
            : call.typeNames() == null
                ? "it does not take " + call.values().length + " arguments"
                : "it does not take " + Text.printable(Arrays.toString(call.typeNames()));
    throw new CodecException(
        named.stream()
            .map(method -> Arrays.toString(typeNames(method.parameterDescriptor())))
            .sorted()
            .collect(Collectors.joining(" or ", problem + "; expected ", "")));
  }

  private static boolean fits(MethodDescriptor method, GenericCall call) {
    List<Class<?>> types = method.parameterTypes();
    String[] names = call.typeNames();
    return types.size() == call.values().length
        && (names == null
            || IntStream.range(0, names.length).allMatch(i -> isNameOf(types.get(i), names[i])));
  }

  private static boolean isNameOf(Class<?> type, String name) {
    int open = name.indexOf('<');
    int close = name.lastIndexOf('>');
    String erased =
        (open > 0 && close > open ? name.substring(0, open) + name.substring(close + 1) : name)
            .strip();
    return erased.equals(type.getTypeName())
        || erased.equals(type.getName())
        || erased.equals(type.getCanonicalName());
  }

  /** The names, such as {@code int[]}, of the types in a request's parameter descriptor. */
  public static String[] typeNames(String descriptor) {
    var names = new ArrayList<String>();
    Matcher type = DESCRIPTOR.matcher(descriptor);
    for (int at = 0; at < descriptor.length(); at = type.end()) {
      if (!type.region(at, descriptor.length()).lookingAt()) {
        throw new CodecException(
            "the parameter types are malformed: " + Text.printable(descriptor));
      }
      String element =
          type.group(2) == null ? PRIMITIVES.get(type.group(3)) : type.group(2).replace('/', '.');
      names.add(element + "[]".repeat(type.group(1).length()));
    }
    return names.toArray(String[]::new);
  }
}
