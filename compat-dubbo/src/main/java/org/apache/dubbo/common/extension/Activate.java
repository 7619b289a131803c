package org.apache.dubbo.common.extension;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Applies an extension without its being named, as {@link io.covey.extension.Activate} does. But a
 * filter applies only on the sides in its {@code group}, and {@code before} and {@code after}
 * overrule the {@code order}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Activate {
  String[] after() default {};

  String[] before() default {};

  String[] group() default {};

  String[] onClass() default {};

  int order() default 0;

  String[] value() default {};
}
