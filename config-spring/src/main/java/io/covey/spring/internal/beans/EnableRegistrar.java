package io.covey.spring.internal.beans;

import io.covey.spring.annotation.EnableDubbo;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/** Reads {@link EnableDubbo} as the annotation element that says the same. */
public final class EnableRegistrar implements ImportBeanDefinitionRegistrar {
  @Override
  public void registerBeanDefinitions(AnnotationMetadata owner, BeanDefinitionRegistry registry) {
    var annotation = owner.getAnnotations().get(EnableDubbo.class);
    var packages = new ArrayList<>(List.of(annotation.getStringArray("scanBasePackages")));
    for (Class<?> type : annotation.getClassArray("scanBasePackageClasses")) {
      packages.add(type.getPackageName());
    }
    if (packages.isEmpty()) {
      packages.add(ClassUtils.getPackageName(owner.getClassName()));
    }
    CoveyRegistrar.declare(
        new ConfigElement(
            Kind.ANNOTATION,
            Map.of("package", String.join(",", packages)),
            List.of(),
            "@EnableDubbo on " + owner.getClassName()),
        registry);
  }
}
