package io.covey.spring.internal.beans;

import io.covey.internal.setting.Setting;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/** What Spring Boot imports. It uses none of Boot's classes, so it fits every version. */
@Import(BootAutoConfiguration.Registrar.class)
public final class BootAutoConfiguration {
  private static final Setting<Boolean> ENABLED = Setting.flag("dubbo.enabled", true);

  record Registrar(Environment environment) implements ImportBeanDefinitionRegistrar {
    @Override
    public void registerBeanDefinitions(AnnotationMetadata owner, BeanDefinitionRegistry registry) {
      String enabled = environment.getProperty(ENABLED.name(), "").strip();
      if (enabled.isEmpty() || ENABLED.parse(ENABLED.name(), enabled)) {
        CoveyRegistrar.enable(registry);
      }
    }
  }
}
