package io.covey.internal.reflect;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Generic types, as far as the call path needs them. */
public final class Types {
  public static final List<Class<?>> PRIMITIVES =
      List.of(
          boolean.class,
          byte.class,
          char.class,
          short.class,
          int.class,
          long.class,
          float.class,
          double.class,
          void.class);

  private Types() {}

  /** The class that values of the type belong to. */
  public static Class<?> erase(Type type) {
    if (type instanceof ParameterizedType parameterized) {
      return erase(parameterized.getRawType());
    } else if (type instanceof GenericArrayType array) {
      return erase(array.getGenericComponentType()).arrayType();
    } else if (type instanceof WildcardType wildcard) {
      return erase(wildcard.getUpperBounds()[0]);
    } else if (type instanceof TypeVariable<?> variable) {
      return erase(variable.getBounds()[0]);
    }
    return (Class<?>) type;
  }

  /** What a variable of one of the owner's supertypes stands for; any other type as it is. */
  public static Type resolve(Type type, Type owner) {
    if (!(type instanceof TypeVariable<?> variable)) {
      return type;
    }
    Class<?> ownerClass = erase(owner);
    Type bound = variable;
    var supertypes = new ArrayList<>(List.of(ownerClass.getGenericInterfaces()));
    if (ownerClass.getGenericSuperclass() != null) {
      supertypes.add(ownerClass.getGenericSuperclass());
    }
    for (int i = 0; i < supertypes.size() && bound.equals(variable); i++) {
      bound = resolve(variable, supertypes.get(i));
    }
    int position = List.of(ownerClass.getTypeParameters()).indexOf(bound);
    return position >= 0 && owner instanceof ParameterizedType parameterized
        ? parameterized.getActualTypeArguments()[position]
        : bound;
  }

  /** Zero or false for a primitive type, else null. */
  public static @Nullable Object zeroOf(Class<?> type) {
    return type.isPrimitive() && type != void.class
        ? Array.get(Array.newInstance(type, 1), 0)
        : null;
  }

  /** The wrapper of a primitive type, else the type itself. */
  public static Class<?> boxed(Class<?> type) {
    return MethodType.methodType(type).wrap().returnType();
  }
}
