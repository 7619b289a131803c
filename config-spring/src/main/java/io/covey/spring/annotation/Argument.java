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

  /** Ignored, and named in the log. */
  int index() default -1;

  /** Ignored, and named in the log. */
  String type() default "";

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  boolean callback() default false;
}
