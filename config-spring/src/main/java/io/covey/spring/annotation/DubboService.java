package io.covey.spring.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Serves a bean. On a class in a scanned package it also makes the bean; it can be on a
 * {@code @Bean} method too. The interface is the first that the class implements. An attribute that
 * has its default value is not set, so it inherits. Strings may hold placeholders.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface DubboService {
  /** The service interface, if it is not the obvious one. */
  Class<?> interfaceClass() default void.class;

  /** The service interface by name. */
  String interfaceName() default "";

  /** The service's group. */
  String group() default "";

  /** The service's version. */
  String version() default "";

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

  /** What a call returns when it fails, or in place of being made. */
  String mock() default "";

  /** A class that wraps the proxy in the consumer. */
  String stub() default "";

  /** The old name of stub. */
  String local() default "";

  /** The tag for tag routing. */
  String tag() default "";

  /** Whether calls stay in the process (local) or go over the network (remote). */
  String scope() default "";

  /** Filters by name, outermost first. */
  String[] filter() default {};

  /** The ids of the registries to use; all default ones unless set. */
  String[] registry() default {};

  /** Other settings and labels: keys and values in turn, or items such as {@code key=value}. */
  String[] parameters() default {};

  /** Settings for single methods. */
  Method[] methods() default {};

  /** The service's name on the wire; the interface's unless set. */
  String path() default "";

  /** Whether it is served. */
  boolean export() default true;

  /** Whether services are announced in the registry. */
  boolean register() default true;

  /** Whether the registry entry goes when the provider does. */
  boolean dynamic() default true;

  /** A secret that callers must have read from the registry; true makes a random one. */
  String token() default "";

  /** Its share of the calls; 100 unless set. */
  int weight() default -1;

  /** Milliseconds between start-up and the export; none unless set. */
  int delay() default -1;

  /** The ids of the ports to serve on; all default ones unless set. */
  String[] protocol() default {};

  /** The id of the provider whose defaults it takes. */
  String provider() default "";

  /** Ignored, and named in the log. */
  int actives() default -1;

  /** Ignored, and named in the log. */
  boolean sent() default false;

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String cache() default "";

  /** Ignored, and named in the log. */
  String proxy() default "";

  /** Ignored, and named in the log. */
  int connections() default -1;

  /** Ignored, and named in the log. */
  int callbacks() default -1;

  /** Ignored, and named in the log. */
  String owner() default "";

  /** Ignored, and named in the log. */
  String layer() default "";

  /** Ignored, and named in the log. */
  String application() default "";

  /** Ignored, and named in the log. */
  String module() default "";

  /** Ignored, and named in the log. */
  String monitor() default "";

  /** Ignored, and named in the log. */
  int executes() default -1;

  /** Ignored, and named in the log. */
  boolean deprecated() default false;

  /** Ignored, and named in the log. */
  String accesslog() default "";

  /** Ignored, and named in the log. */
  String document() default "";

  /** Ignored, and named in the log. */
  String executor() default "";

  /** Ignored, and named in the log. */
  boolean exportAsync() default false;

  /** Ignored, and named in the log. */
  String preferSerialization() default "";

  /** {@code true} checks the arguments with Bean Validation. */
  String validation() default "";

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String[] listener() default {};

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String onconnect() default "";

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String ondisconnect() default "";

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String serialization() default "";

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String payload() default "";
}
