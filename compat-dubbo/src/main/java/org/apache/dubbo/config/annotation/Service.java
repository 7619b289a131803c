package org.apache.dubbo.config.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The older name of {@link DubboService}. */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Service {
  String accesslog() default "";

  int actives() default -1;

  String application() default "";

  boolean async() default false;

  String cache() default "";

  int callbacks() default -1;

  String cluster() default "";

  int connections() default -1;

  int delay() default -1;

  boolean deprecated() default false;

  String document() default "";

  boolean dynamic() default true;

  int executes() default -1;

  boolean export() default true;

  String[] filter() default {};

  String group() default "";

  Class<?> interfaceClass() default void.class;

  String interfaceName() default "";

  String layer() default "";

  String[] listener() default {};

  String loadbalance() default "";

  String local() default "";

  Method[] methods() default {};

  String mock() default "";

  String module() default "";

  String monitor() default "";

  String onconnect() default "";

  String ondisconnect() default "";

  String owner() default "";

  String[] parameters() default {};

  String path() default "";

  String[] protocol() default {};

  String provider() default "";

  String proxy() default "";

  boolean register() default true;

  String[] registry() default {};

  int retries() default -1;

  boolean sent() default false;

  String stub() default "";

  String tag() default "";

  int timeout() default -1;

  String token() default "";

  String validation() default "";

  String version() default "";

  int weight() default -1;
}
