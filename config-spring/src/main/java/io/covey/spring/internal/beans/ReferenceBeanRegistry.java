package io.covey.spring.internal.beans;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.spring.internal.annotations.AnnotatedBeans;
import io.covey.spring.internal.annotations.InjectionPoint;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Configuration;
import io.covey.spring.internal.model.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.PropertyValues;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.BeanDefinitionReaderUtils;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.ResolvableType;

/**
 * The beans of a context's references, and their injection into annotated members. Members with the
 * same settings share a bean. Thread-safe.
 */
final class ReferenceBeanRegistry implements InstantiationAwareBeanPostProcessor {
  private final ConfigurableListableBeanFactory beans;
  private final BeanDefinitionRegistry registry;
  private final Placeholders placeholders;
  private final Map<Class<?>, List<InjectionPoint>> points = new ConcurrentHashMap<>();
  private final Map<String, ReferenceFactoryBean<?>> byName = new ConcurrentHashMap<>();
  private final List<ReferenceFactoryBean<?>> inOrder = new CopyOnWriteArrayList<>();

  @GuardedBy("this")
  private final Map<String, String> namesBySettings = new HashMap<>();

  @GuardedBy("this")
  private final Set<String> names = new HashSet<>();

  @GuardedBy("this")
  private final Set<String> ofBeanMethods = new HashSet<>();

  @GuardedBy("this")
  private Function<ConfigElement, ReferenceFactoryBean<?>> lateReferences =
      element -> {
        throw element.error(Configuration.NO_APPLICATION, null);
      };

  ReferenceBeanRegistry(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
    this.placeholders = new Placeholders(beans);
    this.registry = (BeanDefinitionRegistry) beans;
  }

  /** Returns the elements that annotations add to those written in XML. */
  synchronized List<ConfigElement> declare(List<ConfigElement> xml, AnnotatedBeans annotated) {
    var added = new ArrayList<>(annotated.referenceBeans());
    added.forEach(element -> ofBeanMethods.add(element.require("id")));
    xml.forEach(this::reserve);
    added.forEach(this::reserve);
    for (Class<?> type : annotated.types()) {
      try {
        pointsOf(type).forEach(point -> nameFor(point, added::add));
      } catch (NoClassDefFoundError optionalLibrary) {
        // If such a bean is ever created, Spring reports it.
      }
    }
    return added;
  }

  @GuardedBy("this")
  private void reserve(ConfigElement written) {
    ConfigElement element = written.resolve(placeholders);
    String id = element.get("id");
    if (element.kind() == Kind.REFERENCE && id != null) {
      names.add(id);
      namesBySettings.putIfAbsent(element.settings(), id);
    }
    names.addAll(
        element.children().stream()
            .map(child -> child.get("id"))
            .filter(Objects::nonNull)
            .toList());
  }

  /**
   * The name of the bean to inject into a member. If no reference has the member's settings yet,
   * {@code ifNew} first gets the element of a new one.
   */
  private synchronized String nameFor(InjectionPoint point, Consumer<ConfigElement> ifNew) {
    ConfigElement element = point.element();
    ConfigElement resolved = element.resolve(placeholders);
    String id = resolved.get("id");
    String wanted = id == null ? point.name() : id;
    String name = namesBySettings.get(resolved.settings());
    if (name == null) {
      name = wanted;
      for (int i = 2; id == null && isTaken(name); i++) {
        name = wanted + '#' + i;
      }
      ifNew.accept(element.with("id", name));
      names.add(name);
      namesBySettings.put(resolved.settings(), name);
    } else if (!isTaken(wanted)) {
      registry.registerAlias(name, wanted);
    }
    return name;
  }

  @GuardedBy("this")
  private boolean isTaken(String name) {
    return names.contains(name)
        || name.equals(CoveyRegistrar.COVEY)
        || registry.isAlias(name)
        || beans.containsBean(name);
  }

  /**
   * Defines a bean for each reference. From now on, an annotated member that is found later gets
   * its bean on demand.
   */
  synchronized void define(
      List<ReferenceFactoryBean<?>> declared,
      Function<ConfigElement, ReferenceFactoryBean<?>> late) {
    lateReferences = late;
    declared.forEach(this::define);
  }

  @GuardedBy("this")
  private void define(ReferenceFactoryBean<?> reference) {
    ConfigElement element = reference.element();
    Class<?> type = reference.getObjectType();
    String id = element.get("id");
    if (id == null) {
      id = BeanDefinitionReaderUtils.uniqueBeanName(type.getName(), registry);
    }
    if (byName.putIfAbsent(id, reference) != null) {
      throw element.badValue("id", "a name that no other reference has");
    }
    if (!ofBeanMethods.contains(id)) {
      if (registry.containsBeanDefinition(id) || registry.isAlias(id)) {
        throw element.badValue("id", "a name that no other bean has");
      }
      var bean = new RootBeanDefinition(ReferenceFactoryBean.class);
      bean.setInstanceSupplier(() -> reference);
      bean.setResourceDescription(element.source());
      bean.setTargetType(ResolvableType.forClassWithGenerics(ReferenceFactoryBean.class, type));
      bean.setAttribute(FactoryBean.OBJECT_TYPE_ATTRIBUTE, type);
      registry.registerBeanDefinition(id, bean);
    }
    // Lets Spring match it by type without creating anything.
    registry.getBeanDefinition(id).setAttribute(FactoryBean.OBJECT_TYPE_ATTRIBUTE, type);
    inOrder.add(reference);
  }

  private synchronized void defineLate(ConfigElement element) {
    define(lateReferences.apply(element));
  }

  /** All but those whose bean another object has replaced, as a test's mock does. */
  List<ReferenceFactoryBean<?>> inUse() {
    var inUse = new ArrayList<>(inOrder);
    byName.forEach(
        (name, reference) -> {
          Object bean = beans.getSingleton(name);
          if (bean != null && !(bean instanceof FactoryBean<?>)) {
            inUse.remove(reference);
          }
        });
    return inUse;
  }

  /** A live view. */
  List<ReferenceFactoryBean<?>> all() {
    return inOrder;
  }

  @Nullable ReferenceFactoryBean<?> named(String name) {
    return byName.get(name);
  }

  private List<InjectionPoint> pointsOf(Class<?> type) {
    return points.computeIfAbsent(type, InjectionPoint::allOf);
  }

  /**
   * Injects a bean's references. Some members are found only now: those of a test instance, or of a
   * bean whose definition names only an interface.
   */
  @Override
  public PropertyValues postProcessProperties(PropertyValues values, Object bean, String name) {
    for (InjectionPoint point : pointsOf(bean.getClass())) {
      String reference = nameFor(point, this::defineLate);
      point.inject(bean, beans.getBean(reference));
    }
    return values;
  }
}
