package io.covey.spring.internal.beans;

import io.covey.Covey;
import io.covey.rpc.ConfigurationException;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Configuration;
import io.covey.spring.internal.model.Endpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionReaderUtils;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * Defines a context's Covey beans as soon as placeholders have values.
 *
 * <p>It is also what closes the {@link Covey}. Spring destroys beans in the reverse order of their
 * creation, and post-processors are created first, so references outlive every bean that uses them,
 * even one that looks them up by hand.
 */
public final class CoveyRegistrar implements BeanFactoryPostProcessor, Ordered, DisposableBean {
  private static final String NAME = CoveyRegistrar.class.getName();
  private static final String COVEY = "covey";

  private @Nullable Configuration configuration;
  private volatile @Nullable Covey started;

  private CoveyRegistrar() {}

  /** Adds an element to a context that has not run its post-processors yet. */
  public static void declare(ConfigElement element, BeanDefinitionRegistry registry) {
    if (!registry.containsBeanDefinition(NAME)) {
      registry.registerBeanDefinition(NAME, internal(CoveyRegistrar.class, CoveyRegistrar::new));
    }
    BeanDefinitionReaderUtils.registerWithGeneratedName(
        internal(ConfigElement.class, () -> element), registry);
  }

  /** Still after the placeholder configurers, which are {@code PriorityOrdered}. */
  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    var registry = (BeanDefinitionRegistry) beans;
    ClassLoader loader =
        Objects.requireNonNullElse(beans.getBeanClassLoader(), ClassUtils.getDefaultClassLoader());
    var declared = List.copyOf(beans.getBeansOfType(ConfigElement.class, false, false).values());
    var resolved = new Configuration(declared, new Placeholders(beans), enclosing(beans));
    configuration = resolved;
    var lent = new LentBeans(beans);
    if (!resolved.joinsParent()) {
      if (registry.isBeanNameInUse(COVEY)) {
        throw new ConfigurationException("The bean name covey is Covey's own; rename that bean");
      }
      var covey = new RootBeanDefinition(Covey.class, () -> start(resolved, loader, lent));
      covey.setDestroyMethodName("");
      registry.registerBeanDefinition(COVEY, covey);
    }
    Supplier<Covey> covey = () -> beans.getBean(COVEY, Covey.class);

    List<Service> services =
        resolved.services().stream()
            .filter(Endpoint::isExported)
            .map(service -> new Service(service, service.loadInterface(loader), beans))
            .toList();
    var references = new ArrayList<Reference<?>>();
    for (Endpoint endpoint : resolved.references()) {
      Class<?> type = endpoint.loadInterface(loader);
      boolean servedHere = services.stream().anyMatch(service -> service.type() == type);
      Reference<?> reference = new Reference<>(endpoint, type, covey, servedHere, lent);
      register(reference, endpoint.element(), registry);
      references.add(reference);
    }
    registry.registerBeanDefinition(
        Serving.class.getName(),
        internal(
            Serving.class,
            () -> new Serving(covey.get(), !resolved.joinsParent(), services, references)));
  }

  private static @Nullable Configuration enclosing(ConfigurableListableBeanFactory beans) {
    BeanFactory parent = beans.getParentBeanFactory();
    return parent != null && parent.containsBean(NAME)
        ? parent.getBean(NAME, CoveyRegistrar.class).configuration
        : null;
  }

  private Covey start(Configuration resolved, ClassLoader loader, LentBeans lent) {
    Covey covey = resolved.start(loader, lent);
    started = covey;
    return covey;
  }

  private static void register(
      Reference<?> reference, ConfigElement element, BeanDefinitionRegistry registry) {
    Class<?> type = reference.getObjectType();
    var bean = new RootBeanDefinition(Reference.class);
    bean.setInstanceSupplier(() -> reference);
    bean.setResourceDescription(element.source());
    // Lets Spring match it by type without creating anything.
    bean.setTargetType(ResolvableType.forClassWithGenerics(Reference.class, type));
    bean.setAttribute(FactoryBean.OBJECT_TYPE_ATTRIBUTE, type);
    String id = element.get("id");
    if (id == null) {
      id = BeanDefinitionReaderUtils.uniqueBeanName(type.getName(), registry);
    } else if (registry.containsBeanDefinition(id) || registry.isAlias(id)) {
      throw element.badValue("id", "a name that no other bean has");
    }
    registry.registerBeanDefinition(id, bean);
  }

  private static <T> RootBeanDefinition internal(Class<T> type, Supplier<T> instance) {
    var bean = new RootBeanDefinition(type, instance);
    bean.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
    return bean;
  }

  @Override
  public void destroy() {
    Covey covey = started;
    if (covey != null) {
      covey.close();
    }
  }
}
