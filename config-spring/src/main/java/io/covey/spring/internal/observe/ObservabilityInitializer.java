package io.covey.spring.internal.observe;

import java.util.function.Supplier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** The way into this package. Spring Boot finds it in {@code spring.factories}. */
public final class ObservabilityInitializer
    implements ApplicationContextInitializer<ConfigurableApplicationContext> {

  @Override
  public void initialize(ConfigurableApplicationContext context) {
    if (context.getBeanFactory() instanceof BeanDefinitionRegistry registry) {
      enable(registry);
    }
  }

  /** Idempotent. */
  public static void enable(BeanDefinitionRegistry registry) {
    define(registry, TelemetryBeans.class, TelemetryBeans::new);
    define(registry, ActuatorBeans.class, ActuatorBeans::new);
  }

  private static <T> void define(
      BeanDefinitionRegistry registry, Class<T> type, Supplier<T> instance) {
    if (!registry.containsBeanDefinition(type.getName())) {
      var bean = new RootBeanDefinition(type, instance);
      bean.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
      registry.registerBeanDefinition(type.getName(), bean);
    }
  }
}
