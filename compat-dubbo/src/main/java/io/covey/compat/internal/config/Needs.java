package io.covey.compat.internal.config;

import io.covey.spring.internal.model.ElementParameters;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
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
 * The other objects that one service or reference brings.
 *
 * @param defaults its own provider or consumer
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
    List<ProtocolConfig> protocols = first(strongestFirst, ConfigElements::protocolsOf);
    boolean providerSaysWhere =
        defaults instanceof ProviderConfig provider
            && ElementParameters.OF_A_PORT.stream().anyMatch(provider.getMetaData()::containsKey);
    return new Needs(
        config,
        application,
        defaults,
        first(strongestFirst, ConfigElements::registriesOf),
        protocols.isEmpty() && providerSaysWhere ? List.of(new ProtocolConfig()) : protocols);
  }

  private static <V> List<V> first(
      List<AbstractConfig> holders, Function<AbstractConfig, List<V>> held) {
    return holders.stream().map(held).filter(list -> !list.isEmpty()).findFirst().orElse(List.of());
  }
}
