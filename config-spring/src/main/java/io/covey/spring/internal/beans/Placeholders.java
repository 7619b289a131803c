package io.covey.spring.internal.beans;

import java.util.Objects;
import java.util.function.UnaryOperator;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.BeanExpressionContext;
import org.springframework.beans.factory.config.BeanExpressionResolver;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.PropertyResolver;

/** Gives <code>${...}</code> and <code>#{...}</code> the values that they have in any bean. */
final class Placeholders implements UnaryOperator<String> {
  private final ConfigurableListableBeanFactory beans;
  private final PropertyResolver environment;

  Placeholders(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
    this.environment =
        beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, PropertyResolver.class);
  }

  /** Replaces placeholders, and evaluates nothing. */
  String substitute(String text) {
    // The environment answers where there is no configurer. It also rejects what a lenient
    // configurer left over, which would otherwise be taken for a group or a host.
    return environment.resolveRequiredPlaceholders(
        Objects.toString(beans.resolveEmbeddedValue(text), ""));
  }

  @Override
  public String apply(String text) {
    try {
      String value = substitute(text);
      BeanExpressionResolver expressions = beans.getBeanExpressionResolver();
      return expressions == null
          ? value
          : Objects.toString(
              expressions.evaluate(value, new BeanExpressionContext(beans, null)), "");
    } catch (BeansException e) {
      throw new IllegalArgumentException(e.getMostSpecificCause().getMessage(), e);
    }
  }
}
