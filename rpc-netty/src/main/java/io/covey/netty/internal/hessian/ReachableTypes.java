package io.covey.netty.internal.hessian;

import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.call.WireName;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The classes that a service interface mentions, directly or through fields and supertypes. */
final class ReachableTypes {
  private final Set<Type> seen = new HashSet<>();
  private final Map<String, Class<?>> classes = new HashMap<>();

  private ReachableTypes() {}

  /** The classes by name. */
  static Map<String, Class<?>> of(ServiceDescriptor<?> service) {
    var walk = new ReachableTypes();
    walk.visit(service.type());
    for (MethodDescriptor method : service.methods()) {
      walk.visit(method.resultType());
      walk.visit(method.reflected().getGenericParameterTypes());
      walk.visit(method.reflected().getGenericExceptionTypes());
    }
    return Map.copyOf(walk.classes);
  }

  static Map<String, Class<?>> of(Class<?> type) {
    var walk = new ReachableTypes();
    walk.visit(type);
    return Map.copyOf(walk.classes);
  }

  private void visit(@Nullable Type... types) {
    for (Type type : types) {
      if (type == null || !seen.add(type)) {
        continue;
      }
      if (type instanceof Class<?> plain) {
        visitClass(plain);
      } else if (type instanceof ParameterizedType generic) {
        visit(generic.getRawType());
        visit(generic.getActualTypeArguments());
      } else if (type instanceof GenericArrayType array) {
        visit(array.getGenericComponentType());
      } else if (type instanceof WildcardType wildcard) {
        visit(wildcard.getUpperBounds());
        visit(wildcard.getLowerBounds());
      } else if (type instanceof TypeVariable<?> variable) {
        visit(variable.getBounds());
      }
    }
  }

  private void visitClass(Class<?> type) {
    if (type.isArray()) {
      visit(type.getComponentType());
      return;
    }
    WireName alias = type.getAnnotation(WireName.class);
    if (alias != null) {
      classes.put(alias.value(), type);
    }
    classes.put(type.getName(), type);
    if (type.getName().startsWith("java.")) {
      return; // The JDK's private fields are no part of anyone's API.
    }
    try {
      visit(type.getGenericSuperclass());
      visit(type.getGenericInterfaces());
      for (Field field : type.getDeclaredFields()) {
        if (BeanForm.travels(field)) {
          visit(field.getGenericType());
        }
      }
    } catch (NoClassDefFoundError | TypeNotPresentException absent) {
      // It needs an optional dependency. Only the calls that send this class should fail.
    }
  }
}
