package io.covey.compat.internal;

import io.covey.compat.internal.spring.ConfigBeans;
import io.covey.compat.internal.spring.ContextLink;
import io.covey.spring.internal.bridge.SpringBridge;
import io.covey.spring.internal.model.ConfigElement;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.function.Supplier;
import org.apache.dubbo.config.annotation.DubboReference;
import org.apache.dubbo.config.annotation.DubboService;
import org.apache.dubbo.config.annotation.Reference;
import org.apache.dubbo.config.annotation.Service;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.util.ClassUtils;

/** Tells a Spring context about Dubbo's annotations and beans. */
public final class DubboSpringBridge implements SpringBridge {
  private final ClassLoader loader = DubboSpringBridge.class.getClassLoader();

  @Override
  public void enabling(BeanDefinitionRegistry registry) {
    ClassPathCheck.refuseRealDubbo(loader);
    ContextLink.register(registry);
  }

  @Override
  public List<Class<? extends Annotation>> serviceAnnotations() {
    return List.of(
        DubboService.class, Service.class, com.alibaba.dubbo.config.annotation.Service.class);
  }

  @Override
  public List<Class<? extends Annotation>> referenceAnnotations() {
    return List.of(
        DubboReference.class, Reference.class, com.alibaba.dubbo.config.annotation.Reference.class);
  }

  @Override
  public boolean isReferenceBean(Class<?> type) {
    return type == org.apache.dubbo.config.spring.ReferenceBean.class;
  }

  @Override
  public boolean hasAnnotation(String className) {
    return ClassUtils.isPresent(className, loader);
  }

  @Override
  public @Nullable Supplier<List<ConfigElement>> configBeans(ListableBeanFactory beans) {
    return ConfigBeans.of(beans);
  }
}
