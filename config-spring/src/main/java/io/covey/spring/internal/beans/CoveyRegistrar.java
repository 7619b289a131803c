package io.covey.spring.internal.beans;

import static java.util.Objects.requireNonNull;
import static org.springframework.context.ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME;

import io.covey.Covey;
import io.covey.Telemetry;
import io.covey.rpc.ConfigurationException;
import io.covey.spring.internal.annotations.AnnotatedBeans;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Configuration;
import io.covey.spring.internal.model.Endpoint;
import io.covey.spring.internal.model.Kind;
import io.covey.spring.internal.model.Property;
import io.covey.spring.internal.observe.ObservabilityInitializer;
import io.covey.spring.internal.properties.PropertySources;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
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
import org.springframework.core.SpringVersion;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.ClassUtils;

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

  private @Nullable Configuration configuration;
  private @Nullable ReferenceBeanRegistry references;
  private volatile @Nullable Covey started;

  private CoveyRegistrar() {}

  /**
   * Turns Covey on in a context, so that its properties and annotations are read. The context must
   * not have run its post-processors yet.
   */
  static void enable(BeanDefinitionRegistry registry) {
    if (!registry.containsBeanDefinition(NAME)) {
      String version = Objects.requireNonNullElse(SpringVersion.getVersion(), "");
      if (version.matches("([0-4]|5\\.[0-2])\\..*")) {
        throw new ConfigurationException(
            "Spring is " + version + "; Covey needs 5.3 or later, as Boot has from 2.5");
      }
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
    if (declared.stream().allMatch(element -> element.kind() == Kind.ANNOTATION)
        && !sources.describeAnApplication()) {
      return;
    }

    Function<List<Property>, Configuration> configure =
        properties ->
            new Configuration(
                declared, placeholders, properties, placeholders::substitute, enclosing(beans));
    var lookup = new ContextBeanLookup(beans);
    Configuration resolved = configure.apply(sources.local());
    if (!resolved.joinsParent()) {
      if (((BeanDefinitionRegistry) beans).isBeanNameInUse(COVEY)) {
        throw new ConfigurationException("The bean name covey is Covey's own; rename that bean");
      }
      List<Telemetry> telemetry = ObservabilityInitializer.telemetryOf(beans);
      // Covey is started to read the config centre's properties. Most centres hold none, and then
      // this instance is kept. Otherwise it is started again with them.
      Covey first = start(resolved, loader, lookup, telemetry);
      String text = resolved.readCentreFile(first).orElse("");
      if (!text.isBlank()) {
        first.close();
        String name = "the config centre's " + resolved.centreFile();
        resolved = configure.apply(sources.with(text, name));
        start(resolved, loader, lookup, telemetry);
      }
      var covey = new RootBeanDefinition(Covey.class, () -> requireNonNull(started));
      covey.setDestroyMethodName("");
      ((BeanDefinitionRegistry) beans).registerBeanDefinition(COVEY, covey);
    }
    configuration = resolved;
    resolved.logIgnored();
    defineEndpoints(resolved, references, beans, loader, lookup);
  }

  private static void defineEndpoints(
      Configuration resolved,
      ReferenceBeanRegistry references,
      ConfigurableListableBeanFactory beans,
      ClassLoader loader,
      ContextBeanLookup lookup) {
    Supplier<Covey> covey = () -> beans.getBean(COVEY, Covey.class);
    List<Endpoint> exported = resolved.services().stream().filter(Endpoint::isExported).toList();
    List<ServiceBean> services =
        exported.stream().map(e -> ServiceBean.of(e, loader, beans)).toList();
    List<String> served = exported.stream().map(Endpoint::interfaceName).toList();
    references.define(
        resolved,
        endpoint ->
            new ReferenceFactoryBean<>(
                endpoint,
                endpoint.loadInterface(loader),
                covey,
                served.contains(endpoint.interfaceName()),
                lookup));
    Supplier<ServiceLifecycle> lifecycle =
        () ->
            new ServiceLifecycle(covey.get(), !resolved.joinsParent(), services, references.all());
    ((BeanDefinitionRegistry) beans)
        .registerBeanDefinition(
            ServiceLifecycle.class.getName(), internal(ServiceLifecycle.class, lifecycle));
    // So it drains before they are destroyed, even if they were created after it.
    exported.forEach(
        service ->
            beans.registerDependentBean(
                service.element().require("ref"), ServiceLifecycle.class.getName()));
  }

  private static @Nullable Configuration enclosing(ConfigurableListableBeanFactory beans) {
    BeanFactory parent = beans.getParentBeanFactory();
    return parent != null && parent.containsBean(NAME)
        ? parent.getBean(NAME, CoveyRegistrar.class).configuration
        : null;
  }

  private Covey start(
      Configuration resolved,
      ClassLoader loader,
      ContextBeanLookup lookup,
      List<Telemetry> telemetry) {
    Covey covey = resolved.start(loader, lookup, telemetry);
    started = covey;
    return covey;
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
    } else if (references != null) {
      references.all().forEach(ReferenceFactoryBean::close);
    }
  }
}
