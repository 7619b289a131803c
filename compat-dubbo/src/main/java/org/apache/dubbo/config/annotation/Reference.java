package org.apache.dubbo.config.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The older name of {@link DubboReference}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.ANNOTATION_TYPE})
public @interface Reference {
  int actives() default -1;

  String application() default "";

  boolean async() default false;

  String cache() default "";

  int callbacks() default -1;

  boolean check() default true;

  String client() default "";

  String cluster() default "";

  int connections() default -1;

  String consumer() default "";

  String[] filter() default {};

  boolean generic() default false;

  String group() default "";

  String id() default "";

  boolean init() default true;

  boolean injvm() default true;

  Class<?> interfaceClass() default void.class;

  String interfaceName() default "";

  String layer() default "";

  boolean lazy() default false;

  String[] listener() default {};

  String loadbalance() default "";

  Method[] methods() default {};

  String mock() default "";

  String module() default "";

  String monitor() default "";

  String onconnect() default "";

  String ondisconnect() default "";

  String owner() default "";

  String[] parameters() default {};

  String protocol() default "";

  String proxy() default "";

  String reconnect() default "";

  String[] registry() default {};

  int retries() default -1;

  boolean sent() default false;

  boolean sticky() default false;

  String stub() default "";

  boolean stubevent() default false;

  String tag() default "";

  int timeout() default -1;

  String url() default "";

  String validation() default "";

  String version() default "";
}
