package org.apache.dubbo.config.spring;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanNameAware;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;

/**
 * What a {@code @Bean} method with {@code DubboReference} returns, so that other beans can have the
 * reference autowired.
 *
 * @param <T> the service interface
 */
public class ReferenceBean<T> implements FactoryBean<T>, BeanNameAware, ApplicationContextAware {
  private final io.covey.spring.annotation.ReferenceBean<T> covey =
      new io.covey.spring.annotation.ReferenceBean<>();

  @Override
  public void setBeanName(String name) {
    covey.setBeanName(name);
  }

  @Override
  public void setApplicationContext(ApplicationContext context) {
    covey.setBeanFactory(context);
  }

  @Override
  public @Nullable T getObject() {
    try {
      return covey.getObject();
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public @Nullable Class<?> getObjectType() {
    return covey.getObjectType();
  }
}
