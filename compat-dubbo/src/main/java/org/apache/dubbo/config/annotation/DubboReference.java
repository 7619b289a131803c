package org.apache.dubbo.config.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects a reference. Each attribute means what it does on {@link
 * io.covey.spring.annotation.DubboReference}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.ANNOTATION_TYPE})
public @interface DubboReference {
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

  String merger() default "";

  Method[] methods() default {};

  String mock() default "";

  String module() default "";

  String monitor() default "";

  String onconnect() default "";

  String ondisconnect() default "";

  String owner() default "";

  String[] parameters() default {};

  String protocol() default "";

  String[] providedBy() default {};

  String providerNamespace() default "";

  int providerPort() default -1;

  String proxy() default "";

  String reconnect() default "";

  boolean referAsync() default false;

  String[] registry() default {};

  int retries() default -1;

  String scope() default "";

  boolean sent() default false;

  String[] services() default {};

  boolean sticky() default false;

  String stub() default "";

  boolean stubevent() default false;

  String tag() default "";

  int timeout() default -1;

  boolean unloadClusterRelated() default false;

  String url() default "";

  String validation() default "";

  String version() default "";
}
