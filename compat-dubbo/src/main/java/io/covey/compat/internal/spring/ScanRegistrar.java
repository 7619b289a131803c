package io.covey.compat.internal.spring;

import io.covey.spring.internal.beans.CoveyRegistrar;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Kind;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/**
 * Reads {@code DubboComponentScan} and {@code EnableDubboConfig}, also where {@code EnableDubbo}
 * brings them.
 */
public final class ScanRegistrar implements ImportBeanDefinitionRegistrar {
  @Override
  public void registerBeanDefinitions(AnnotationMetadata owner, BeanDefinitionRegistry registry) {
    CoveyRegistrar.enable(registry);
    var scans =
        owner.getAnnotations().stream(
                "org.apache.dubbo.config.spring.context.annotation.DubboComponentScan")
            .toList();
    if (scans.isEmpty()) {
      return;
    }
    var packages = new LinkedHashSet<String>();
    for (MergedAnnotation<?> scan : scans) {
      packages.addAll(List.of(scan.getStringArray("value")));
      packages.addAll(List.of(scan.getStringArray("basePackages")));
      Stream.of(scan.getClassArray("basePackageClasses"))
          .forEach(type -> packages.add(type.getPackageName()));
    }
    if (packages.isEmpty()) {
      packages.add(ClassUtils.getPackageName(owner.getClassName()));
    }
    String source =
        '@' + scans.get(0).getRoot().getType().getSimpleName() + " on " + owner.getClassName();
    CoveyRegistrar.declare(
        new ConfigElement(
            Kind.ANNOTATION, Map.of("package", String.join(",", packages)), List.of(), source),
        registry);
  }
}
