package io.covey.compat.internal.spring;

import static java.util.Objects.requireNonNull;

import io.covey.compat.internal.config.Deployments;
import io.covey.compat.internal.config.ShutdownHook;
import io.covey.spring.internal.beans.CoveyRegistrar;
import io.covey.spring.internal.beans.RunningApplication;
import java.util.stream.Stream;
import org.apache.dubbo.config.ServiceConfig;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.PriorityOrdered;

/**
 * Lets the {@code ServiceConfig} and {@code ReferenceConfig} objects of a Spring application use
 * its Covey, exports those that are beans, and ends them with the context.
 */
public final class ContextLink
    implements BeanFactoryPostProcessor, PriorityOrdered, SmartLifecycle, DisposableBean {
  private @Nullable ConfigurableListableBeanFactory beans;
  private @Nullable ShutdownHook hook;
  private volatile boolean running;

  private ContextLink() {}

  public static void register(BeanDefinitionRegistry registry) {
    var bean = new RootBeanDefinition(ContextLink.class, ContextLink::new);
    bean.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
    registry.registerBeanDefinition(ContextLink.class.getName(), bean);
  }

  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
    Deployments.byDefault().join(beans);
  }

  @Override
  public void start() {
    running = true;
    services().filter(service -> !service.isUnexported()).forEach(ServiceConfig::export);
    RunningApplication application = CoveyRegistrar.application(beans);
    if (hook == null && application != null && !application.configuration().joinsParent()) {
      // Dubbo leaves the registry when the JVM stops, even if nothing closes the context.
      hook = new ShutdownHook(application.covey()::stopServing);
    }
  }

  @Override
  public void stop() {
    running = false;
    services().forEach(ServiceConfig::unexport);
  }

  private Stream<ServiceConfig<?>> services() {
    return requireNonNull(beans).getBeansOfType(ServiceConfig.class, false, false).values().stream()
        .map(service -> (ServiceConfig<?>) service);
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  @Override
  public void destroy() {
    if (hook != null) {
      hook.remove();
    }
    if (beans != null) {
      Deployments.byDefault().leave(beans);
    }
  }
}
