package io.covey.spring.internal.observe;

import io.covey.Telemetry;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Registers the beans for telemetry and Actuator. Spring Boot finds it in {@code spring.factories}.
 */
public final class ObservabilityInitializer
    implements ApplicationContextInitializer<ConfigurableApplicationContext> {

  @Override
  public void initialize(ConfigurableApplicationContext context) {
    if (context.getBeanFactory() instanceof BeanDefinitionRegistry registry) {
      enable(registry);
    }
  }

  /** Registers those beans, unless the context has them already. */
  public static void enable(BeanDefinitionRegistry registry) {
    define(registry, TelemetryBeans.class, TelemetryBeans::new);
    define(registry, ActuatorBeans.class, ActuatorBeans::new);
  }

  /**
   * The telemetry for a context's Covey, outermost first. Call it after {@link #enable}, once the
   * {@code PriorityOrdered} post-processors have run.
   */
  public static List<Telemetry> telemetryOf(BeanFactory beans) {
    return beans.getBean(TelemetryBeans.class.getName(), TelemetryBeans.class).telemetry();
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
