package io.covey.compat.internal.spring;

import io.covey.compat.internal.config.ConfigElements;
import io.covey.spring.internal.model.ConfigElement;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.dubbo.config.AbstractConfig;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ConsumerConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ProviderConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;

/** Reads a context's {@code ApplicationConfig}, {@code RegistryConfig} and similar beans. */
public final class ConfigBeans {
  private ConfigBeans() {}

  /** A step that creates and reads them; null if there are none. */
  public static @Nullable Supplier<List<ConfigElement>> of(ListableBeanFactory beans) {
    List<String> names =
        Stream.of(
                ApplicationConfig.class,
                RegistryConfig.class,
                ProtocolConfig.class,
                ProviderConfig.class,
                ConsumerConfig.class)
            .flatMap(type -> Stream.of(beans.getBeanNamesForType(type, true, false)))
            .toList();
    return names.isEmpty()
        ? null
        : () ->
            ConfigElements.ofAnApplication(names.stream().map(name -> named(name, beans)).toList());
  }

  /** As on Dubbo, a bean's name is its id unless it has another. */
  private static AbstractConfig named(String name, ListableBeanFactory beans) {
    AbstractConfig config = beans.getBean(name, AbstractConfig.class);
    if (config.getId() == null) {
      config.setId(name);
    }
    return config;
  }
}
