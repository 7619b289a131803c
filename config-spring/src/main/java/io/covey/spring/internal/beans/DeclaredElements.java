package io.covey.spring.internal.beans;

import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Kind;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Finds the elements of a context's XML that are in force. */
final class DeclaredElements {
  private static final Logger log = LoggerFactory.getLogger(DeclaredElements.class);

  private DeclaredElements() {}

  /** Leaves out a reference whose id a later {@code <bean>} has, as a test's stand-in may. */
  static List<ConfigElement> of(ConfigurableListableBeanFactory beans, Placeholders placeholders) {
    boolean mayOverride =
        beans instanceof DefaultListableBeanFactory factory
            && factory.isAllowBeanDefinitionOverriding();
    List<String> names = List.of(beans.getBeanDefinitionNames());
    var elements = new ArrayList<ConfigElement>();
    beans
        .getBeansOfType(ConfigElement.class, false, false)
        .forEach(
            (name, element) -> {
              String id =
                  element.kind() == Kind.REFERENCE ? element.resolve(placeholders).get("id") : null;
              if (mayOverride
                  && id != null
                  && names.indexOf(id) > names.indexOf(name)
                  && !(beans.getBeanDefinition(id) instanceof AnnotatedBeanDefinition)) {
                log.info("A later bean with its id takes the place of {}", element);
              } else {
                elements.add(element);
              }
            });
    return elements;
  }
}
