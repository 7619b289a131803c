package io.covey.spring.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Injects a reference into a field or a setter, or configures the {@link ReferenceBean} of a
 * {@code @Bean} method. The reference is a bean too, shared by members with the same settings. An
 * attribute that has its default value is not set, so it inherits. Strings may hold placeholders.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.ANNOTATION_TYPE})
public @interface DubboReference {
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

  /** The bean's name; that of the field or property unless set. */
  String id() default "";

  /** Fixed addresses that bypass the registry, separated by semicolons. */
  String url() default "";

  /** Whether start-up fails if there is no provider. */
  boolean check() default true;

  /** Whether it connects at start-up even if no bean needs it. */
  boolean init() default true;

  /** Whether it is a GenericService, which needs none of the service's classes. */
  boolean generic() default false;

  /** The old way to write scope. */
  boolean injvm() default true;

  /** Whether calls stay with one provider while it works. */
  boolean sticky() default false;

  /** How the results of several groups are merged. */
  String merger() default "";

  /** The id of the consumer whose defaults it takes. */
  String consumer() default "";

  /** The applications that provide the service. */
  String[] providedBy() default {};

  /** The old name of providedBy. */
  String services() default "";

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
  boolean lazy() default false;

  /** Ignored, and named in the log. */
  String client() default "";

  /** Ignored, and named in the log. */
  String reconnect() default "";

  /** Ignored, and named in the log. */
  boolean referAsync() default false;

  /** Ignored, and named in the log. */
  int providerPort() default -1;

  /** Ignored, and named in the log. */
  String providerNamespace() default "";

  /** Ignored, and named in the log. */
  boolean unloadClusterRelated() default false;

  /** {@code true} checks the arguments with Bean Validation. */
  String validation() default "";

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String[] listener() default {};

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String onconnect() default "";

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String ondisconnect() default "";

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  String protocol() default "";

  /** Not supported: a value that asks for what Covey does not do fails start-up. */
  boolean stubevent() default false;
}
