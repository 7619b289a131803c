package io.covey.spring.internal.beans;

import io.covey.Covey;
import io.covey.rpc.EchoService;
import io.covey.spring.internal.model.Endpoint;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** The bean of one reference. Nothing connects until a bean needs it or the context starts. */
final class ReferenceFactoryBean<T> implements FactoryBean<T> {
  private final Class<T> type;
  private final boolean eager;
  private final boolean servedHere;
  private final ContextBeanLookup lookup;
  private final SingletonSupplier<T> connected;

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
    this.connected = SingletonSupplier.of(() -> endpoint.refer(covey.get(), type));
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
    ClassLoader loader = type.getClassLoader();
    Class<?>[] interfaces =
        Stream.of(type, EchoService.class)
            .filter(each -> ClassUtils.isVisible(each, loader))
            .distinct()
            .toArray(Class<?>[]::new);
    return type.cast(Proxy.newProxyInstance(loader, interfaces, this::connectAndCall));
  }

  private @Nullable Object connectAndCall(Object proxy, Method method, Object[] arguments)
      throws Throwable {
    if (method.getDeclaringClass() == Object.class) {
      return switch (method.getName()) {
        case "equals" -> proxy == arguments[0];
        case "hashCode" -> System.identityHashCode(proxy);
        default -> "Reference to " + type.getName();
      };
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
