package io.covey.spring.internal.beans;

import static org.springframework.context.ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME;

import io.covey.Covey;
import io.covey.rpc.ConfigurationException;
import io.covey.spring.internal.annotations.AnnotatedBeans;
import io.covey.spring.internal.bridge.SpringBridge;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Kind;
import io.covey.spring.internal.observe.ObservabilityInitializer;
import io.covey.spring.internal.properties.PropertySources;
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
import org.springframework.context.annotation.AnnotationConfigUtils;
import org.springframework.core.Ordered;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Defines a context's Covey beans as soon as placeholders have values.
 *
 * <p>It is also what closes the {@link Covey}, or in a child context that uses its parent's, the
 * child's references. Spring destroys beans in the reverse order of their creation, and
 * post-processors are created first, so references outlive every bean that uses them, even one that
 * looks them up by hand.
 */
public final class CoveyRegistrar implements BeanFactoryPostProcessor, Ordered, DisposableBean {
  private static final String NAME = CoveyRegistrar.class.getName();
  static final String COVEY = "covey";

  private volatile @Nullable ContextApplication application;
  private @Nullable ReferenceBeanRegistry references;

  private CoveyRegistrar() {}

  /**
   * Turns Covey on in a context, so that its properties and annotations are read. The context must
   * not have run its post-processors yet.
   */
  public static void enable(BeanDefinitionRegistry registry) {
    if (!registry.containsBeanDefinition(NAME)) {
      SpringVersionCheck.run();
      SpringBridge.installed().enabling(registry);
      registry.registerBeanDefinition(NAME, internal(CoveyRegistrar.class, CoveyRegistrar::new));
      ObservabilityInitializer.enable(registry);
    }
  }

  /** The reference that was declared under this bean name, if any. */
  public static @Nullable FactoryBean<?> reference(String name, BeanFactory beans) {
    ReferenceBeanRegistry references =
        beans.containsBean(NAME) ? beans.getBean(NAME, CoveyRegistrar.class).references : null;
    return references == null ? null : references.named(name);
  }

  /** The application of a context or of its parents, started if need be; null if there is none. */
  public static @Nullable RunningApplication application(@Nullable BeanFactory beans) {
    ContextApplication application =
        beans != null && beans.containsBean(NAME)
            ? beans.getBean(NAME, CoveyRegistrar.class).application
            : null;
    return application == null ? null : application.running();
  }

  /** Adds an element to a context, and turns Covey on there as {@link #enable} does. */
  public static void declare(ConfigElement element, BeanDefinitionRegistry registry) {
    enable(registry);
    if (element.kind() == Kind.ANNOTATION) {
      // The services that a scan finds expect @Autowired to work.
      AnnotationConfigUtils.registerAnnotationConfigProcessors(registry);
    }
    BeanDefinitionReaderUtils.registerWithGeneratedName(
        internal(ConfigElement.class, () -> element), registry);
  }

  /**
   * Even with this order it runs after the placeholder configurers, which are {@code
   * PriorityOrdered}.
   */
  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    ClassLoader loader =
        Objects.requireNonNullElse(beans.getBeanClassLoader(), ClassUtils.getDefaultClassLoader());
    var environment = beans.getBean(ENVIRONMENT_BEAN_NAME, ConfigurableEnvironment.class);
    var sources = new PropertySources(environment, loader);
    var placeholders = new Placeholders(beans);
    var declared = new ArrayList<>(DeclaredElements.of(beans, placeholders));
    var annotated =
        new AnnotatedBeans(
            beans, environment, ScannedPackages.of(declared, sources.local(), placeholders));
    var references = new ReferenceBeanRegistry(beans);
    this.references = references;
    beans.addBeanPostProcessor(references);
    declared.addAll(references.declare(declared, annotated));
    declared.addAll(annotated.services());
    var own =
        new ContextApplication(
            beans, loader, sources, declared, () -> application(beans.getParentBeanFactory()));
    if (!own.isWanted()) {
      return;
    }
    application = own;
    var registry = (BeanDefinitionRegistry) beans;
    if (own.startsLate() || !own.running().configuration().joinsParent()) {
      if (registry.isBeanNameInUse(COVEY)) {
        throw new ConfigurationException("The bean name covey is Covey's own; rename that bean");
      }
      var covey = new RootBeanDefinition(Covey.class, () -> own.running().covey());
      covey.setDestroyMethodName("");
      registry.registerBeanDefinition(COVEY, covey);
    }
    // If it can, it reports a bad interface before any bean is created.
    var services =
        own.startsLate()
            ? SingletonSupplier.of(own::services)
            : SingletonSupplier.of(own.services());
    references.define(own.references(), own::lateReference);
    registry.registerBeanDefinition(
        ServiceLifecycle.class.getName(),
        internal(
            ServiceLifecycle.class,
            () -> lifecycle(own.running(), services.obtain(), references, beans)));
  }

  private static ServiceLifecycle lifecycle(
      RunningApplication running,
      List<ServiceBean> services,
      ReferenceBeanRegistry references,
      ConfigurableListableBeanFactory beans) {
    // So it drains before they are destroyed, even if they were created after it.
    services.forEach(
        service ->
            beans.registerDependentBean(
                service.endpoint().element().require("ref"), ServiceLifecycle.class.getName()));
    return new ServiceLifecycle(
        running.covey(), !running.configuration().joinsParent(), services, references::inUse);
  }

  private static <T> RootBeanDefinition internal(Class<T> type, Supplier<T> instance) {
    var bean = new RootBeanDefinition(type, instance);
    bean.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
    return bean;
  }

  @Override
  public void destroy() {
    ContextApplication own = application;
    if (own != null && !own.closeOwn() && references != null) {
      references.all().forEach(ReferenceFactoryBean::close);
    }
  }
}
