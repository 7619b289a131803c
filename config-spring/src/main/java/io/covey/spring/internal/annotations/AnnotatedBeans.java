package io.covey.spring.internal.annotations;

import io.covey.rpc.ConfigurationException;
import io.covey.spring.annotation.ReferenceBean;
import io.covey.spring.internal.bridge.SpringBridge;
import io.covey.spring.internal.model.ConfigElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ClassPathBeanDefinitionScanner;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.util.ClassUtils;

/** What annotations declare in a context, found without creating a bean. */
public final class AnnotatedBeans {
  private static final Logger log = LoggerFactory.getLogger(AnnotatedBeans.class);

  private final ConfigurableListableBeanFactory beans;
  private final Set<String> scanned = new HashSet<>();
  private final List<ConfigElement> services = new ArrayList<>();
  private final List<ConfigElement> referenceBeans = new ArrayList<>();
  private final Set<Class<?>> types = new LinkedHashSet<>();

  /** Makes beans of the services in these packages, and looks at all beans. */
  public AnnotatedBeans(
      ConfigurableListableBeanFactory beans, Environment environment, List<String> packages) {
    this.beans = beans;
    if (!packages.isEmpty()) {
      scan(environment, packages);
    }
    typesByName().forEach(this::inspect);
  }

  public List<ConfigElement> services() {
    return services;
  }

  /** The references of {@code @Bean} methods, each with its bean's name as the id. */
  public List<ConfigElement> referenceBeans() {
    return referenceBeans;
  }

  /** The beans' classes, as far as their definitions tell. */
  public Set<Class<?>> types() {
    return types;
  }

  private void scan(Environment environment, List<String> packages) {
    var defined = new HashSet<String>();
    typesByName().values().forEach(type -> defined.add(type.getName()));
    var scanner =
        new ClassPathBeanDefinitionScanner(
            (BeanDefinitionRegistry) beans,
            false,
            environment,
            new PathMatchingResourcePatternResolver(beans.getBeanClassLoader()));
    scanner.setIncludeAnnotationConfig(false); // It is too late to add post-processors.
    var annotated =
        AnnotationFamily.SERVICE.types().stream().map(AnnotationTypeFilter::new).toList();
    scanner.addIncludeFilter(
        (file, factory) -> {
          String name = file.getClassMetadata().getClassName();
          DubbosOwnAnnotations.refuse(name, file.getResource());
          for (AnnotationTypeFilter filter : annotated) {
            if (filter.match(file, factory)) {
              return scanned.add(name) && !defined.contains(name);
            }
          }
          return false;
        });
    scanner.scan(packages.toArray(String[]::new));
  }

  private Map<String, Class<?>> typesByName() {
    var found = new LinkedHashMap<String, Class<?>>();
    for (String name : beans.getBeanDefinitionNames()) {
      BeanDefinition definition = beans.getBeanDefinition(name);
      boolean scopedProxy = beans.containsBeanDefinition(ScopedProxyUtils.getTargetBeanName(name));
      if (scopedProxy
          || definition.isAbstract()
          || definition.getRole() == BeanDefinition.ROLE_INFRASTRUCTURE) {
        continue;
      }
      try {
        String itself = beans.isFactoryBean(name) ? BeanFactory.FACTORY_BEAN_PREFIX + name : name;
        Class<?> type = beans.getType(itself, false);
        if (type != null) {
          found.put(name, ClassUtils.getUserClass(type));
        }
      } catch (BeansException e) {
        log.debug("The type of {} is unknown; Spring reports that if the bean is needed", name, e);
      }
    }
    return found;
  }

  private void inspect(String name, Class<?> type) {
    types.add(type);
    Method factory =
        beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition root
            ? root.getResolvedFactoryMethod()
            : null;
    if (factory != null && inspectFactory(name, type, factory)) {
      return;
    }
    var service = AnnotationFamily.SERVICE.on(type);
    if (service == null) {
      return;
    }
    if (scanned.contains(type.getName())) {
      services.add(AnnotationReader.service(service, type, servedBean(name), type.getName()));
    } else {
      log.warn(
          "@DubboService on {} has no effect, because its package is not scanned; name that in"
              + " @EnableDubbo or dubbo.scan.base-packages",
          type.getName());
    }
  }

  private boolean inspectFactory(String name, Class<?> type, Method factory) {
    String place = InjectionPoint.place(factory);
    var service = AnnotationFamily.SERVICE.on(factory);
    if (service != null) {
      services.add(AnnotationReader.service(service, type, servedBean(name), place));
    }
    var reference = AnnotationFamily.REFERENCE.on(factory);
    boolean referenceBean =
        type == ReferenceBean.class || SpringBridge.installed().isReferenceBean(type);
    if ((reference != null) != referenceBean) {
      throw new ConfigurationException(
          place + ": on a @Bean method, @DubboReference and returning a ReferenceBean go together");
    }
    if (reference != null) {
      Class<?> wanted = ResolvableType.forMethodReturnType(factory).getGeneric(0).toClass();
      referenceBeans.add(AnnotationReader.reference(reference, wanted, place).with("id", name));
    }
    return service != null;
  }

  /** A bean in a proxied scope is served through its proxy, which finds the current instance. */
  private static String servedBean(String name) {
    return ScopedProxyUtils.isScopedTarget(name)
        ? ScopedProxyUtils.getOriginalBeanName(name)
        : name;
  }
}
