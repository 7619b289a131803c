package io.covey.compat.internal.config;

import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.dubbo.config.AbstractConfig;
import org.apache.dubbo.config.AbstractInterfaceConfig;
import org.apache.dubbo.config.AbstractMethodConfig;
import org.apache.dubbo.config.AbstractServiceConfig;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ConsumerConfig;
import org.apache.dubbo.config.MethodConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ProviderConfig;
import org.apache.dubbo.config.ReferenceConfigBase;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfigBase;
import org.jspecify.annotations.Nullable;

/** Reads Dubbo's configuration objects as the elements that say the same in XML. */
public final class ConfigElements {
  private static final Map<Class<?>, Kind> KINDS =
      Map.of(
          ApplicationConfig.class, Kind.APPLICATION,
          RegistryConfig.class, Kind.REGISTRY,
          ProtocolConfig.class, Kind.PROTOCOL,
          ProviderConfig.class, Kind.PROVIDER,
          ConsumerConfig.class, Kind.CONSUMER,
          ServiceConfigBase.class, Kind.SERVICE,
          ReferenceConfigBase.class, Kind.REFERENCE,
          MethodConfig.class, Kind.METHOD);

  private ConfigElements() {}

  /**
   * The elements of these objects, and of the registries and protocols that they hold, which they
   * name by id.
   */
  public static List<ConfigElement> ofAnApplication(List<? extends AbstractConfig> configs) {
    var elements = new ArrayList<ConfigElement>();
    Stream.concat(
            configs.stream(),
            configs.stream()
                .flatMap(
                    config ->
                        Stream.concat(registriesOf(config).stream(), protocolsOf(config).stream())))
        .filter(config -> config instanceof RegistryConfig || config instanceof ProtocolConfig)
        .map(ConfigElements::of)
        .forEach(
            element -> {
              if (elements.stream().noneMatch(other -> standsFor(other, element))) {
                elements.add(element);
              }
            });
    List<ConfigElement> choices = withIds(elements);
    Stream<ConfigElement> others =
        configs.stream()
            .filter(
                config -> !(config instanceof RegistryConfig || config instanceof ProtocolConfig))
            .map(config -> naming(of(config), registriesOf(config), protocolsOf(config), choices));
    return Stream.concat(choices.stream(), others).toList();
  }

  /** Whether they say the same, and the wanted one has no other id. */
  private static boolean standsFor(ConfigElement element, ConfigElement wanted) {
    return element.settings().equals(wanted.settings())
        && (wanted.get("id") == null || wanted.require("id").equals(element.get("id")));
  }

  /** One that is alone of its kind needs no id, and keeps the properties that go by its name. */
  private static List<ConfigElement> withIds(List<ConfigElement> elements) {
    var named = new ArrayList<ConfigElement>();
    for (ConfigElement element : elements) {
      boolean alone =
          elements.stream().filter(other -> other.kind() == element.kind()).count() == 1;
      named.add(
          alone || element.get("id") != null
              ? element
              : element.with("id", element.kind().label() + (named.size() + 1)));
    }
    return named;
  }

  /** The element, set to use just these of the registries and protocols. */
  private static ConfigElement naming(
      ConfigElement element,
      List<RegistryConfig> registries,
      List<ProtocolConfig> protocols,
      List<ConfigElement> choices) {
    ConfigElement named = element;
    for (List<? extends AbstractConfig> held : List.of(registries, protocols)) {
      List<ConfigElement> wanted = held.stream().map(ConfigElements::of).toList();
      String ids =
          choices.stream()
              .filter(choice -> wanted.stream().anyMatch(each -> standsFor(choice, each)))
              .map(choice -> choice.get("id"))
              .filter(Objects::nonNull)
              .collect(Collectors.joining(","));
      named = ids.isEmpty() ? named : named.with(wanted.get(0).kind().label(), ids);
    }
    return named;
  }

  static ConfigElement of(AbstractConfig config) {
    Kind kind =
        KINDS.entrySet().stream()
            .filter(each -> each.getKey().isInstance(config))
            .findAny()
            .orElseThrow()
            .getValue();
    String source = ConfigElement.JAVA_OBJECT + config;
    var attributes = new HashMap<>(config.getMetaData());
    var children = new ArrayList<ConfigElement>();
    parametersOf(config)
        .forEach(
            (key, value) ->
                children.add(
                    new ConfigElement(
                        Kind.PARAMETER,
                        Map.of("key", key, "value", Objects.toString(value, "")),
                        List.of(),
                        source)));
    if (config instanceof AbstractInterfaceConfig endpoint && endpoint.getMethods() != null) {
      endpoint.getMethods().forEach(method -> children.add(of(method)));
    }
    if (config instanceof MethodConfig method) {
      CallbackObjects.of(method)
          .forEach(
              hook -> attributes.put(hook.attribute(), hook.name() + '.' + hook.targetMethod()));
    }
    return new ConfigElement(kind, attributes, children, source);
  }

  private static Map<String, String> parametersOf(AbstractConfig config) {
    Map<String, String> parameters =
        config instanceof AbstractMethodConfig calls
            ? calls.getParameters()
            : config instanceof ApplicationConfig application
                ? application.getParameters()
                : config instanceof RegistryConfig registry
                    ? registry.getParameters()
                    : ((ProtocolConfig) config).getParameters();
    return parameters == null ? Map.of() : new TreeMap<>(parameters);
  }

  static List<RegistryConfig> registriesOf(@Nullable AbstractConfig config) {
    List<RegistryConfig> own =
        config instanceof AbstractInterfaceConfig endpoint
            ? endpoint.getRegistries()
            : config instanceof ApplicationConfig application ? application.getRegistries() : null;
    return own == null ? List.of() : own;
  }

  static List<ProtocolConfig> protocolsOf(@Nullable AbstractConfig config) {
    return config instanceof AbstractServiceConfig service && service.getProtocols() != null
        ? service.getProtocols()
        : List.of();
  }
}
