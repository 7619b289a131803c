package io.covey.spring.internal.beans;

import io.covey.Covey;
import io.covey.bootstrap.internal.proxy.Proxies;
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
  private final Class<T> type;
  private final boolean eager;
  private final boolean servedHere;
  private final ContextBeanLookup lookup;
  private final SingletonSupplier<T> connected;
  private volatile @Nullable Runnable closer;
  private volatile boolean closed;

  /**
   * Connects to nothing.
   *
   * @param servedHere whether the context exports this interface too, and so may be the only
   *     provider: then the start-up check has to wait for the export
   */
  ReferenceFactoryBean(
      Endpoint endpoint,
      Class<T> type,
      Supplier<Covey> covey,
      boolean servedHere,
      ContextBeanLookup lookup) {
    this.lookup = lookup;
    this.type = type;
    this.eager = endpoint.isEager();
    this.servedHere = servedHere;
    this.connected = SingletonSupplier.of(() -> connect(endpoint, covey.get()));
  }

  boolean isServedHere() {
    return servedHere;
  }

  void connectIfEager() {
    if (eager) {
      connected.obtain();
    }
  }

  @Override
  public Class<T> getObjectType() {
    return type;
  }

  @Override
  public T getObject() {
    if (!servedHere && !lookup.isCreatingOne()) {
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

  private T connect(Endpoint endpoint, Covey covey) {
    T reference = endpoint.refer(covey, type);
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
