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
 * A context's beans, for mocks and the setters of extensions. Covey asks for them while it makes a
 * reference, and they may need that very reference, so whichever comes second gets a stand-in.
 */
final class ContextBeanLookup implements BeanLookup {
  private final ConfigurableListableBeanFactory beans;
  private final AtomicInteger creating = new AtomicInteger();

  ContextBeanLookup(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  /** While this holds, a reference that a bean asks for must put off connecting. */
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

  /** Looks the bean up when it is called. A final class can be stood in for by interface only. */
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
