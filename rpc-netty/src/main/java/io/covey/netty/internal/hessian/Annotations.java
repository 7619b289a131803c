package io.covey.netty.internal.hessian;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Annotations, which travel as objects with a field for each member. */
final class Annotations {
  private Annotations() {}

  static Form formOf(Class<?> type) {
    List<Method> members =
        Stream.of(type.getDeclaredMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()))
            .sorted(Comparator.comparing(Method::getName))
            .toList();
    members.forEach(Method::trySetAccessible);
    Function<Object, @Nullable Object[]> split =
        annotation -> members.stream().map(member -> Access.call(member, annotation)).toArray();
    return new ValueForm(
        type,
        type.getName(),
        members.stream().map(Method::getName).toList(),
        members.stream().map(Method::getGenericReturnType).toList(),
        split,
        parts -> create(type, members, parts, split));
  }

  private static Object create(
      Class<?> type,
      List<Method> members,
      @Nullable Object[] parts,
      Function<Object, @Nullable Object[]> split) {
    int hash = 0;
    for (int i = 0; i < parts.length; i++) {
      Method member = members.get(i);
      parts[i] =
          requireNonNull(parts[i] == null ? member.getDefaultValue() : parts[i], member.getName());
      // As Annotation.hashCode specifies. Wrapping the value adds 31 to its hash code.
      hash +=
          (127 * member.getName().hashCode()) ^ (Arrays.deepHashCode(new Object[] {parts[i]}) - 31);
    }
    int hashCode = hash;
    return Proxy.newProxyInstance(
        type.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, arguments) ->
            members.contains(method)
                ? parts[members.indexOf(method)]
                : switch (method.getName()) {
                  case "annotationType" -> type;
                  case "hashCode" -> hashCode;
                  case "equals" ->
                      type.isInstance(arguments[0])
                          && Arrays.deepEquals(parts, split.apply(arguments[0]));
                  default -> '@' + type.getName() + Arrays.deepToString(parts);
                });
  }
}
