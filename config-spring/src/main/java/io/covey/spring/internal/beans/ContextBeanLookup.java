package io.covey.spring.internal.beans;

import io.covey.extension.BeanLookup;
import java.lang.reflect.Modifier;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SimpleBeanTargetSource;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Looks up a context's beans, for mocks and the setters of extensions. Covey asks for a bean while
 * it makes a reference, and that bean may need the same reference. To break the cycle, whichever of
 * the two is asked for second is given as a lazy proxy.
 */
public final class ContextBeanLookup implements BeanLookup {
  private final ConfigurableListableBeanFactory beans;
  private final AtomicInteger creating = new AtomicInteger();

  public ContextBeanLookup(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  /**
   * Whether a bean is being created for Covey now. A reference that such a bean asks for must put
   * off connecting.
   */
  boolean isCreatingOne() {
    return creating.get() > 0;
  }

  @Override
  public @Nullable Object named(String name) {
    if (!beans.containsBean(name)) {
      return null;
    }
    Class<?> unfinished = beans.isCurrentlyInCreation(name) ? beans.getType(name, false) : null;
    if (unfinished != null) {
      return proxyFor(name, ClassUtils.getUserClass(unfinished));
    }
    creating.incrementAndGet();
    try {
      return beans.getBean(name);
    } finally {
      creating.decrementAndGet();
    }
  }

  @Override
  public @Nullable Object ofType(Class<?> type) {
    String[] names = BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type, true, false);
    return names.length == 1 ? named(names[0]) : null;
  }

  /**
   * A proxy that looks the bean up when it is called. For a final class, it has only the
   * interfaces.
   */
  private Object proxyFor(String name, Class<?> type) {
    var target = new SimpleBeanTargetSource();
    target.setTargetBeanName(name);
    target.setTargetClass(type);
    target.setBeanFactory(beans);
    var proxy = new ProxyFactory(ClassUtils.getAllInterfacesForClass(type));
    proxy.setTargetSource(target);
    proxy.setProxyTargetClass(!Modifier.isFinal(type.getModifiers()));
    return proxy.getProxy(beans.getBeanClassLoader());
  }
}
