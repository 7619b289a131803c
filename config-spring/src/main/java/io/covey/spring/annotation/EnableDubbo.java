package io.covey.spring.annotation;

import io.covey.spring.internal.beans.EnableRegistrar;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Import;

/**
 * Turns Covey on in a context, and scans for {@link DubboService}. With no package given, it scans
 * that of the annotated class.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Import(EnableRegistrar.class)
public @interface EnableDubbo {
  /** Packages to scan, with those below them. They may hold placeholders. */
  String[] scanBasePackages() default {};

  /** Classes whose packages to scan. */
  Class<?>[] scanBasePackageClasses() default {};

  /** Ignored: keys such as {@code dubbo.registries.*} always count. */
  boolean multipleConfig() default true;
}
