package io.covey.spring.internal.annotations;

import io.covey.rpc.ConfigurationException;
import io.covey.spring.annotation.DubboReference;
import io.covey.spring.internal.model.ConfigElement;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * A field or a setter with {@link DubboReference}.
 *
 * @param name of the field, or of the setter's property
 */
public record InjectionPoint(Member member, String name, Class<?> type, ConfigElement element) {

  /** The injection points of a class and its superclasses. */
  public static List<InjectionPoint> allOf(Class<?> beanType) {
    var points = new ArrayList<InjectionPoint>();
    for (Class<?> type : ownClasses(beanType)) {
      DubbosOwnAnnotations.refuse(type);
      for (Field field : type.getDeclaredFields()) {
        Annotation annotation = annotationOn(field);
        if (annotation != null) {
          points.add(of(field, field.getName(), field.getType(), annotation));
        }
      }
      for (Method method : type.getDeclaredMethods()) {
        Annotation annotation = annotationOn(method);
        if (annotation == null
            || method.isBridge()
            || AnnotatedElementUtils.isAnnotated(method, Bean.class)) {
          continue;
        }
        if (method.getParameterCount() != 1) {
          throw new ConfigurationException(
              "@DubboReference on " + place(method) + ": expected a setter or a @Bean method");
        }
        String name = StringUtils.uncapitalize(method.getName().replaceFirst("^set(?=.)", ""));
        points.add(of(method, name, method.getParameterTypes()[0], annotation));
      }
    }
    return points;
  }

  /**
   * The class and its superclasses, without the JDK's and Spring's. Those make up most of a
   * context, and have no references.
   */
  private static List<Class<?>> ownClasses(Class<?> beanType) {
    var classes = new ArrayList<Class<?>>();
    for (Class<?> type = ClassUtils.getUserClass(beanType);
        type != null && !type.getName().startsWith("java.");
        type = type.getSuperclass()) {
      if (!type.getName().startsWith("org.springframework.")) {
        classes.add(type);
      }
    }
    return classes;
  }

  private static @Nullable Annotation annotationOn(AnnotatedElement member) {
    return member.getDeclaredAnnotations().length == 0
        ? null
        : AnnotationFamily.REFERENCE.on(member);
  }

  private static InjectionPoint of(
      Member member, String name, Class<?> type, Annotation annotation) {
    ConfigElement element = AnnotationReader.reference(annotation, type, place(member));
    if (member instanceof Field
        && Modifier.isStatic(member.getModifiers())
        && Modifier.isFinal(member.getModifiers())) {
      throw element.error("a constant cannot be injected", null);
    }
    return new InjectionPoint(member, name, type, element);
  }

  static String place(Member member) {
    return member.getDeclaringClass().getName() + '.' + member.getName();
  }

  public void inject(Object bean, Object reference) {
    if (!type.isInstance(reference)) {
      throw element.badValue("interface", type.getName() + " or a subtype of it");
    }
    if (member instanceof Field field) {
      ReflectionUtils.makeAccessible(field);
      ReflectionUtils.setField(field, bean, reference);
    } else if (member instanceof Method setter) {
      ReflectionUtils.makeAccessible(setter);
      ReflectionUtils.invokeMethod(setter, bean, reference);
    }
  }
}
