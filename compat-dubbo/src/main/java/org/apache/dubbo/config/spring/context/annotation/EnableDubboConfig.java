package org.apache.dubbo.config.spring.context.annotation;

import io.covey.compat.internal.spring.ScanRegistrar;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Import;

/** Turns Covey on in a context, so that its properties are read. */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Import(ScanRegistrar.class)
public @interface EnableDubboConfig {
  /** As on Dubbo 3, keys such as {@code dubbo.registries.*} count whatever this says. */
  boolean multiple() default true;
}
