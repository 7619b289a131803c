package io.covey.extension;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Applies a filter, interceptor or router without its being named in the configuration. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Activate {
  /** The sides it applies on: {@code consumer}, {@code provider}. Empty means both. */
  String[] group() default {};

  /**
   * Conditions on settings, of which at least one must hold. {@code key} holds if that setting is
   * on for the interface or any method. {@code key:value} holds if the setting has that value.
   * Empty means that the extension always applies.
   */
  String[] value() default {};

  /** Lower is further out, so it sees the call first. Ties go by simple class name. */
  int order() default 0;

  /** Classes that must be on the class path. */
  String[] onClass() default {};
}
