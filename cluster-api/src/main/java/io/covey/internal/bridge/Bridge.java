package io.covey.internal.bridge;

import io.covey.cluster.Directory;
import io.covey.cluster.Router;
import io.covey.extension.Activate;
import io.covey.extension.BeanLookup;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.EchoService;
import io.covey.rpc.Filter;
import io.covey.rpc.GenericService;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Every place at which {@code compat-dubbo} changes what Covey does. Without that module, the
 * defaults apply, and they change nothing. Thread-safe.
 */
public interface Bridge {
  /** The bridge on Covey's own class path, or one that does nothing. */
  static Bridge installed() {
    return InstalledBridge.INSTANCE;
  }

  /** Where a list of filters runs. */
  enum Place {
    CONSUMER,
    /** On a consumer, around a call that stays in its application. */
    IN_PROCESS,
    PROVIDER
  }

  /**
   * Told that an application starts. Returns its beans, with any that the bridge adds.
   *
   * @throws ConfigurationException if the bridge cannot work on this class path
   */
  default BeanLookup starting(String application, ClassLoader loader, BeanLookup beans) {
    return beans;
  }

  /** Whether {@link #adapt} makes an extension of this type from an object of that class. */
  default boolean adapts(Class<?> type, Class<?> implementation) {
    return false;
  }

  /**
   * The object as an extension of the type.
   *
   * @param listedAs the name of the SPI file that lists it
   */
  default Object adapt(Class<?> type, Object extension, String listedAs) {
    return extension;
  }

  /** What an annotation other than {@link Activate} says about the class, if it has one. */
  default @Nullable Automatic automatic(Class<?> implementation) {
    return null;
  }

  /** The filters to run at a place, given those that are active there. */
  default List<Filter> arrange(Supplier<List<Filter>> active, Place place) {
    return place == Place.IN_PROCESS ? List.of() : active.get();
  }

  /** The routers of one reference, given those that are active for it. */
  default List<Router> routersOf(URL consumer, List<Router> active) {
    return active;
  }

  /** Wraps a service, inside its filters. */
  default <T> Invoker<T> aroundService(Invoker<T> service) {
    return service;
  }

  /** Returns what is to be told of each call of a reference as it begins. */
  default CallStart callsOf(Invoker<?> reference, @Nullable Directory<?> directory) {
    return (call, async) -> {};
  }

  /** Told on the caller's thread that a call begins. */
  interface CallStart {
    void begins(Invocation call, boolean async);
  }

  /** Whether this one call asks to return at once, whatever its method's settings. */
  default boolean isAsync(Invocation call) {
    return false;
  }

  /** Whether this one call asks for no reply, whatever its method's settings. */
  default boolean isOneWay(Invocation call) {
    return false;
  }

  /** A failure or a business exception as the application is to catch it. */
  default Throwable forCaller(Throwable thrown) {
    return thrown;
  }

  /** What every reference can be cast to. */
  default Class<? extends EchoService> echoType() {
    return EchoService.class;
  }

  /** What a generic reference can be cast to. */
  default Class<? extends GenericService> genericType() {
    return GenericService.class;
  }

  /** Whether a variable of this type holds a generic reference, and names no service. */
  default boolean isGeneric(Class<?> type) {
    return GenericService.class.isAssignableFrom(type) && type.isAssignableFrom(genericType());
  }

  /** The bridge's own exception class of this name, which any peer may send. */
  default @Nullable Class<?> exception(String name) {
    return null;
  }
}
