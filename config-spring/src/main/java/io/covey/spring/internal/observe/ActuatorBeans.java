package io.covey.spring.internal.observe;

import io.covey.Covey;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Defines Covey's endpoint and health indicator, if Actuator is on the class path. This
 * post-processor has no order, so it runs after Covey has started.
 */
final class ActuatorBeans implements BeanFactoryPostProcessor {
  private static final String BOOT = "org.springframework.boot.";
  private static final String COVEY = "covey";
  private static final String HEALTH = "coveyHealthIndicator";

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    if (!beans.containsBeanDefinition(COVEY) || !beans.isTypeMatch(COVEY, Covey.class)) {
      return;
    }
    var registry = (BeanDefinitionRegistry) beans;
    if (isPresent("availability.ApplicationAvailabilityBean")) {
      BootReadiness.install(
          beans, SingletonSupplier.of(() -> beans.getBean(COVEY, Covey.class))::obtain);
    }
    if (isPresent("actuate.endpoint.annotation.Endpoint")) {
      define(registry, "coveyEndpoint", CoveyEndpoint.class);
    }
    var properties =
        beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, Environment.class);
    boolean byDefault =
        properties.getProperty("management.health.defaults.enabled", Boolean.class, true);
    if (!properties.getProperty("management.health.covey.enabled", Boolean.class, byDefault)) {
      return;
    }
    if (isPresent("health.contributor.HealthIndicator")) {
      define(registry, HEALTH, Boot4Health.class);
    } else if (isPresent("actuate.health.HealthIndicator")) {
      define(registry, HEALTH, Boot3Health.class);
    }
  }

  private static boolean isPresent(String name) {
    return ClassUtils.isPresent(BOOT + name, ActuatorBeans.class.getClassLoader());
  }

  /** An application's own bean of that name wins. */
  private static void define(BeanDefinitionRegistry registry, String name, Class<?> type) {
    if (!registry.isBeanNameInUse(name)) {
      var bean = new RootBeanDefinition(type);
      bean.getConstructorArgumentValues().addGenericArgumentValue(new RuntimeBeanReference(COVEY));
      registry.registerBeanDefinition(name, bean);
    }
  }
}
