package io.covey.spring.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Settings for one method of a {@link DubboService} or a {@link DubboReference}. An attribute that
 * has its default value is not set, so it inherits. Strings may hold placeholders.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({})
public @interface Method {
  /** The method's name, which covers all its overloads. */
  String name();

  /** Milliseconds to wait for one attempt; 1000 unless set. */
  int timeout() default -1;

  /** Further attempts after a failed one; 2 unless set. */
  int retries() default -1;

  /** The balancer that picks a provider; random unless set. */
  String loadbalance() default "";

  /** The strategy for failures; failover unless set. */
  String cluster() default "";

  /** Whether a call returns at once, leaving its future in the RpcContext. */
  boolean async() default false;

  /** Whether an attempt that may have run can be repeated. */
  boolean idempotent() default true;

  /** Whether calls stay with one provider while it works. */
  boolean sticky() default false;

  /** How the results of several groups are merged. */
  String merger() default "";

  /** Whether the caller waits for a reply. */
  boolean isReturn() default true;

  /** Other settings and labels: keys and values in turn, or items such as {@code key=value}. */
  String[] parameters() default {};

  /** Settings for single arguments. */
  Argument[] arguments() default {};

  /** Ignored, and named in the log. */
  int actives() default -1;

  /** Ignored, and named in the log. */
  int executes() default -1;

  /** Ignored, and named in the log. */
  boolean sent() default false;

  /** Ignored, and named in the log. */
  boolean deprecated() default false;

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String cache() default "";

  /** {@code true} checks the arguments with Bean Validation. */
  String validation() default "";

  /** On a reference, a {@code bean.method} that is called before each call, with its arguments. */
  String oninvoke() default "";

  /** On a reference, a {@code bean.method} that is called with the result of each call. */
  String onreturn() default "";

  /** On a reference, a {@code bean.method} that is called with the exception of each call. */
  String onthrow() default "";
}
