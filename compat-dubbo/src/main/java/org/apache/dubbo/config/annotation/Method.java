package org.apache.dubbo.config.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Settings for one method. Each attribute means what it does on {@link
 * io.covey.spring.annotation.Method}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.ANNOTATION_TYPE)
public @interface Method {
  int actives() default -1;

  Argument[] arguments() default {};

  boolean async() default false;

  String cache() default "";

  boolean deprecated() default false;

  int executes() default -1;

  boolean isReturn() default true;

  String loadbalance() default "";

  String merger() default "";

  String name();

  String oninvoke() default "";

  String onreturn() default "";

  String onthrow() default "";

  String[] parameters() default {};

  int retries() default -1;

  boolean sent() default true;

  boolean sticky() default false;

  int timeout() default -1;

  String validation() default "";
}
