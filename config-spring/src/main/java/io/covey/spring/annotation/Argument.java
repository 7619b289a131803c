package io.covey.spring.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Settings for one argument of a {@link Method}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({})
public @interface Argument {
  // Covey lacks these. They are accepted, and named in the log.

  int index() default -1;

  String type() default "";

  // Covey lacks these. A value that asks for what it does not do fails start-up.

  boolean callback() default false;
}
