package io.covey.spring.annotation;

import io.covey.rpc.ConfigurationException;
import io.covey.spring.internal.beans.CoveyRegistrar;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.BeanNameAware;
import org.springframework.beans.factory.FactoryBean;

/**
 * What a {@code @Bean} method with {@link DubboReference} returns, so that other beans can have the
 * reference autowired. Thread-safe once Spring has set it up.
 *
 * <pre>
 * &#64;Bean
 * &#64;DubboReference(group = "north")
 * ReferenceBean&lt;Greeter&gt; greeter() {
 *   return new ReferenceBean&lt;&gt;();
 * }
 * </pre>
 *
 * @param <T> the service interface
 */
public final class ReferenceBean<T> implements FactoryBean<T>, BeanNameAware, BeanFactoryAware {
  private String name = "";
  private @Nullable FactoryBean<?> reference;

  @Override
  public void setBeanName(String name) {
    this.name = name;
  }

  @Override
  public void setBeanFactory(BeanFactory beans) {
    reference = CoveyRegistrar.reference(name, beans);
  }

  @Override
  @SuppressWarnings("unchecked") // The reference's interface was taken from T.
  public @Nullable T getObject() throws Exception {
    if (reference == null) {
      throw new ConfigurationException(
          "The ReferenceBean " + name + " needs a @Bean method with @DubboReference, and Covey on");
    }
    return (T) reference.getObject();
  }

  @Override
  public @Nullable Class<?> getObjectType() {
    return reference == null ? null : reference.getObjectType();
  }
}
