package io.covey.spring.internal.beans;

import io.covey.Covey;
import io.covey.bootstrap.internal.proxy.Proxies;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Endpoint;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** The bean of one reference. Nothing connects until a bean needs it or the context starts. */
final class ReferenceFactoryBean<T> implements FactoryBean<T> {
  private final ConfigElement element;
  private final Class<T> type;
  private final SingletonSupplier<Endpoint> endpoint;
  private final ContextApplication application;
  private final SingletonSupplier<T> connected = SingletonSupplier.of(this::connect);
  private volatile @Nullable Runnable closer;
  private volatile boolean closed;

  /** Connects to nothing. Asking for the endpoint may start the application. */
  ReferenceFactoryBean(
      ConfigElement element,
      Class<T> type,
      Supplier<Endpoint> endpoint,
      ContextApplication application) {
    this.element = element;
    this.type = type;
    this.endpoint = SingletonSupplier.of(endpoint);
    this.application = application;
  }

  ConfigElement element() {
    return element;
  }

  /**
   * Whether the context exports this interface too, and so may be the only provider: then the
   * start-up check has to wait for the export.
   */
  boolean isServedHere() {
    return application.serves(endpoint.obtain());
  }

  void connectIfEager() {
    if (endpoint.obtain().isEager()) {
      connected.obtain();
    }
  }

  @Override
  public Class<T> getObjectType() {
    return type;
  }

  @Override
  public T getObject() {
    if (!application.isBusy() && !isServedHere()) {
      return connected.obtain();
    }
    return Proxies.create(type, this::connectAndCall);
  }

  /** Closes the reference if it has connected, or as soon as it does. */
  void close() {
    closed = true;
    closeIfConnected();
  }

  private void closeIfConnected() {
    Runnable close = closer;
    if (close != null) {
      close.run();
    }
  }

  private T connect() {
    Covey covey = application.running().covey();
    T reference = endpoint.obtain().refer(covey, type);
    closer = () -> covey.closeReference(reference);
    if (closed) {
      closeIfConnected();
    }
    return reference;
  }

  private @Nullable Object connectAndCall(Object proxy, Method method, Object[] arguments)
      throws Throwable {
    if (method.getDeclaringClass() == Object.class) {
      return "Reference to " + type.getName();
    }
    T target = connected.obtain();
    ReflectionUtils.makeAccessible(method);
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }
}
