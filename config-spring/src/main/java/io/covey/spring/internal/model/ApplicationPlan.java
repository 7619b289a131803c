package io.covey.spring.internal.model;

import io.covey.Covey;
import io.covey.ProtocolConfig;
import io.covey.RegistryConfig;
import io.covey.Telemetry;
import io.covey.bootstrap.internal.addresses.RegistryAddresses;
import io.covey.extension.BeanLookup;
import io.covey.internal.text.Text;
import io.covey.registry.Registry;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The elements that make up a {@link Covey} itself. */
record ApplicationPlan(
    ConfigElement application,
    List<ConfigElement> ssl,
    List<ConfigElement> registries,
    List<ConfigElement> centres,
    List<ConfigElement> reports,
    List<ConfigElement> protocols,
    List<ConfigElement> providers) {

  Covey start(ClassLoader classLoader, BeanLookup beans, List<Telemetry> telemetry) {
    String name = application.require("name");
    Map<String, String> parameters = ElementParameters.of(application);
    Covey.Builder builder = ErrorLocator.run(List.of(application), () -> Covey.builder(name));
    parameters.forEach(
        (key, value) ->
            ErrorLocator.run(List.of(application), () -> builder.parameter(key, value)));
    telemetry.forEach(builder::telemetry);
    registries.forEach(registry -> builder.registry(registry(registry)));
    for (ConfigElement centre : centres) {
      if (!centre.settings().equals(centres.get(0).settings())) {
        throw centre.error("Covey has one config centre, and this differs from the first", null);
      }
      // Without an address it only says which file to read from the registry.
      if (centre.get("address") != null) {
        builder.configCenter(registry(centre));
      }
    }
    nameReport(builder);
    for (ConfigElement element : ssl) {
      if (!element.settings().equals(ssl.get(0).settings())) {
        throw element.error(
            "an application has one ssl element, and this differs from the first", null);
      }
      builder.ssl(SslElement.toConfig(element));
    }
    protocols.forEach(protocol -> builder.protocol(port(protocol, providers)));
    if (protocols.isEmpty()) {
      builder.protocol(
          port(
              new ConfigElement(Kind.PROTOCOL, Map.of(), List.of(), application.source()),
              providers));
    }
    // Registries come first, so that a failure that names no setting is reported at a registry.
    List<ConfigElement> sources =
        Stream.of(registries, centres, reports, List.of(application), ssl, protocols, providers)
            .flatMap(List::stream)
            .toList();
    return ErrorLocator.run(sources, builder.classLoader(classLoader).beans(beans)::build);
  }

  ApplicationPlan withOptionalRegistries() {
    return new ApplicationPlan(
        application,
        ssl,
        unchecked(registries),
        unchecked(centres),
        unchecked(reports),
        protocols,
        providers);
  }

  private static List<ConfigElement> unchecked(List<ConfigElement> elements) {
    return elements.stream()
        .map(each -> each.get("check") == null ? each.with("check", "false") : each)
        .toList();
  }

  /** Dubbo takes a report for each registry, which is mostly that registry itself. */
  private void nameReport(Covey.Builder builder) {
    Set<@Nullable String> ofRegistries = new HashSet<>();
    registries.forEach(registry -> ofRegistries.add(registry.get("address")));
    List<ConfigElement> named =
        reports.stream().filter(report -> report.get("address") != null).toList();
    List<ConfigElement> apart =
        named.size() > 1
            ? named.stream()
                .filter(report -> !ofRegistries.contains(report.get("address")))
                .toList()
            : named;
    if (apart.stream().map(ConfigElement::settings).distinct().count() > 1) {
      throw apart
          .get(1)
          .error(
              "Covey has one metadata report apart from its registries, and this differs from the first",
              null);
    }
    apart.forEach(report -> builder.metadataReport(registry(report)));
  }

  private String ofCentre(String attribute, String otherwise) {
    return Objects.requireNonNullElse(
        centres.isEmpty() ? null : centres.get(0).get(attribute), otherwise);
  }

  List<Registry.Rule> readCentreFiles(Covey covey) {
    List<ConfigElement> sources =
        Stream.of(centres, registries, List.of(application))
            .flatMap(List::stream)
            // A centre without an address only names the file, which is then read from a registry.
            .filter(
                element -> element.kind() != Kind.CONFIG_CENTER || element.get("address") != null)
            .toList();
    String shared = ofCentre("config-file", "dubbo.properties");
    return ErrorLocator.run(
        sources, () -> covey.readConfig(shared, ofCentre("app-config-file", shared)));
  }

  static RegistryConfig registry(ConfigElement element) {
    RegistryConfig registry = RegistryConfig.of(element.require("address"));
    for (var parameter : ElementParameters.of(element).entrySet()) {
      registry = registry.parameter(parameter.getKey(), parameter.getValue());
    }
    String group = element.get("group");
    return group == null ? registry : registry.parameter(RegistryAddresses.DECLARED_GROUP, group);
  }

  static ProtocolConfig port(ConfigElement protocol, List<ConfigElement> providers) {
    Map<String, String> parameters = ElementParameters.of(protocol);
    for (String key : ElementParameters.OF_A_PORT) {
      parameters.computeIfAbsent(key, unused -> fromProviders(key, protocol, providers));
    }
    return ErrorLocator.run(
        List.of(protocol),
        () -> {
          ProtocolConfig port = ProtocolConfig.onPort(20880);
          for (var parameter : parameters.entrySet()) {
            port = port.parameter(parameter.getKey(), parameter.getValue());
          }
          return port;
        });
  }

  /**
   * The value that provider elements give to a port setting, such as {@code threads}, that the
   * protocol leaves unset. A provider element applies to the protocols that it names, or to all if
   * it names none.
   */
  private static @Nullable String fromProviders(
      String key, ConfigElement protocol, List<ConfigElement> providers) {
    ConfigElement first = null;
    for (ConfigElement provider : providers) {
      List<String> named = Text.commaList(provider.get("protocol"));
      boolean applies =
          named.isEmpty()
              || named.stream().anyMatch(id -> id.equals("dubbo") || id.equals(protocol.get("id")));
      if (!applies || provider.get(key) == null) {
        continue;
      }
      if (first == null) {
        first = provider;
      } else if (!provider.require(key).equals(first.require(key))) {
        throw provider.badValue(key, "the same as " + first + ", or a protocol of its own");
      }
    }
    return first == null ? null : first.get(key);
  }
}
