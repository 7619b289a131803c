package io.covey.spring.internal.model;

import io.covey.bootstrap.internal.addresses.RegistryAddresses;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Adds the element and its file to the message of a builder's {@link ConfigurationException}. A
 * builder sees only parameters, so it cannot say where a bad one was written.
 */
final class ErrorLocator {
  private ErrorLocator() {}

  /**
   * Runs a step of start-up.
   *
   * @param sources the elements that feed the step. A failure names the first of them that has the
   *     bad setting or the failed registry's address. If none has, it names the first in the list
   */
  static <R> R run(List<ConfigElement> sources, Supplier<R> step) {
    try {
      return step.get();
    } catch (ConfigurationException e) {
      throw sources.stream()
          .filter(source -> isSourceOf(e, source))
          .findFirst()
          .orElse(sources.get(0))
          .error(e);
    }
  }

  private static boolean isSourceOf(ConfigurationException failure, ConfigElement element) {
    if (element.kind() == Kind.SSL) {
      return failure.setting().filter(name -> name.startsWith("ssl.")).isPresent();
    }
    Map<String, String> parameters = ElementParameters.of(element);
    String address = element.get("address");
    return (address != null && isAboutAddress(failure, address, parameters))
        || hasBadSetting(failure, parameters);
  }

  private static boolean isAboutAddress(
      ConfigurationException failure, String address, Map<String, String> parameters) {
    try {
      return RegistryAddresses.parse(address, parameters).stream()
          .anyMatch(url -> isAboutRegistry(failure, url));
    } catch (ConfigurationException malformed) {
      return failure.isAbout("address") && failure.value().equals(malformed.value());
    }
  }

  private static boolean isAboutRegistry(ConfigurationException failure, URL registry) {
    return failure.registryAddress().equals(Optional.of(registry.getAddress()))
        || hasBadSetting(
            failure, Map.of("protocol", registry.getProtocol(), "address", registry.getAddress()));
  }

  private static boolean hasBadSetting(
      ConfigurationException failure, Map<String, String> settings) {
    return settings.entrySet().stream()
        .anyMatch(
            setting ->
                failure.isAbout(setting.getKey())
                    && failure.value().equals(Optional.of(setting.getValue())));
  }
}
