package io.covey.compat.internal.config;

import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Configuration;
import io.covey.spring.internal.model.ElementParameters;
import io.covey.spring.internal.model.Endpoint;
import io.covey.spring.internal.model.Kind;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.dubbo.config.AbstractConfig;
import org.apache.dubbo.config.AbstractInterfaceConfig;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ProviderConfig;
import org.apache.dubbo.config.ReferenceConfigBase;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfigBase;
import org.jspecify.annotations.Nullable;

/**
 * What one service or reference asks of the application that it is to run in.
 *
 * @param defaults its own provider or consumer
 * @param registries empty if any will do, as for the protocols
 */
record Needs(
    AbstractInterfaceConfig config,
    @Nullable ApplicationConfig application,
    @Nullable AbstractInterfaceConfig defaults,
    List<RegistryConfig> registries,
    List<ProtocolConfig> protocols) {

  static Needs of(AbstractInterfaceConfig config) {
    AbstractInterfaceConfig defaults =
        config instanceof ServiceConfigBase<?> service
            ? service.getProvider()
            : ((ReferenceConfigBase<?>) config).getConsumer();
    ApplicationConfig application =
        config.getApplication() != null || defaults == null
            ? config.getApplication()
            : defaults.getApplication();
    List<AbstractConfig> strongestFirst =
        Stream.<AbstractConfig>of(config, defaults, application).filter(Objects::nonNull).toList();
    return new Needs(
        config,
        application,
        defaults,
        first(strongestFirst, ConfigElements::registriesOf),
        first(strongestFirst, ConfigElements::protocolsOf));
  }

  private static <V> List<V> first(
      List<AbstractConfig> holders, Function<AbstractConfig, List<V>> held) {
    return holders.stream().map(held).filter(list -> !list.isEmpty()).findFirst().orElse(List.of());
  }

  boolean isService() {
    return config instanceof ServiceConfigBase;
  }

  /** The objects that an application for it is made of. A provider may say how to serve, too. */
  Stream<AbstractConfig> parts() {
    boolean shapesThePort =
        defaults instanceof ProviderConfig provider
            && ElementParameters.OF_A_PORT.stream().anyMatch(provider.getMetaData()::containsKey);
    return Stream.of(
            Stream.ofNullable(application),
            registries.stream(),
            protocols.stream(),
            Stream.ofNullable(shapesThePort ? defaults : null))
        .flatMap(Function.identity());
  }

  /** Its endpoint in this application, if that has all that it asks for. */
  Optional<Endpoint> endpointIn(Configuration running, UnaryOperator<ConfigElement> change) {
    String name =
        application == null || application.getName() == null
            ? null
            : running.inForce(ConfigElements.of(application)).get("name");
    if (name != null && !name.equals(running.applicationName())) {
      return Optional.empty();
    }
    List<ConfigElement> choices =
        Stream.of(Kind.REGISTRY, Kind.PROTOCOL)
            .flatMap(kind -> running.ofTheApplication(kind).stream())
            .toList();
    return ConfigElements.naming(
            ConfigElements.of(config), registries, protocols, choices, running::inForce)
        .map(
            element ->
                running.late(
                    change.apply(element), defaults == null ? null : ConfigElements.of(defaults)));
  }
}
