package org.apache.dubbo.config.spring.context.annotation;

import io.covey.compat.internal.spring.ScanRegistrar;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Import;

/**
 * Turns Covey on in a context, and scans for services. With no package given, it scans that of the
 * annotated class.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Import(ScanRegistrar.class)
public @interface DubboComponentScan {
  String[] value() default {};

  String[] basePackages() default {};

  Class<?>[] basePackageClasses() default {};
}
