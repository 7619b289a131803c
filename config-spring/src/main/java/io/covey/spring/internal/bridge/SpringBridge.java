package io.covey.spring.internal.bridge;

import io.covey.spring.internal.model.ConfigElement;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;

/** What {@code compat-dubbo} adds to a context. Without that module it adds nothing. */
public interface SpringBridge {
  /** The bridge on Covey's own class path, or one that does nothing. */
  static SpringBridge installed() {
    return InstalledSpringBridge.INSTANCE;
  }

  /** Told that Covey is turned on in a context. */
  default void enabling(BeanDefinitionRegistry registry) {}

  /** Annotations that count as Covey's {@code DubboService}, with attributes of the same names. */
  default List<Class<? extends Annotation>> serviceAnnotations() {
    return List.of();
  }

  /** Those that count as its {@code DubboReference}. */
  default List<Class<? extends Annotation>> referenceAnnotations() {
    return List.of();
  }

  /** Whether the class counts as its {@code ReferenceBean}. */
  default boolean isReferenceBean(Class<?> type) {
    return false;
  }

  /** Whether the class is one of the bridge's annotations. */
  default boolean hasAnnotation(String className) {
    return false;
  }

  /** A step that creates and reads the beans that stand for elements; null if there are none. */
  default @Nullable Supplier<List<ConfigElement>> configBeans(ListableBeanFactory beans) {
    return null;
  }
}
