package io.covey.bootstrap.internal.registries;

import io.covey.bootstrap.internal.addresses.RegistryAddresses;
import io.covey.registry.internal.store.RegistrySettings;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The addresses of an application's registries, configuration centre and metadata report. */
public record RegistryUrls(List<URL> registries, Optional<URL> center, Optional<URL> report) {
  private static final String DEFAULT = "dubbo";

  /** Takes the last two as their addresses were parsed, or empty if there is none. */
  public static RegistryUrls of(List<URL> registries, List<URL> center, List<URL> report) {
    return new RegistryUrls(
        registries,
        sole("config centre", center).map(RegistryUrls::asCenter),
        sole("metadata report", report));
  }

  private static Optional<URL> sole(String what, List<URL> urls) {
    if (urls.size() > 1) {
      throw new ConfigurationException(
          "The %s at %s lists several ensembles; expected commas between its servers"
              .formatted(what, urls.get(0).getAddress()));
    }
    return urls.stream().filter(url -> !RegistryAddresses.isNone(url)).findFirst();
  }

  private static URL asCenter(URL url) {
    return url.withParameters(
        Map.of(
            RegistrySettings.CENTER_NAMESPACE, url.getParameter("namespace", DEFAULT),
            RegistrySettings.CENTER_GROUP,
                url.getParameter(RegistrySettings.DECLARED_GROUP, DEFAULT)));
  }

  /** A registry names its saved list after the application. */
  public RegistryUrls ofApplication(String name) {
    UnaryOperator<URL> named = url -> url.withParameter("application", name);
    return new RegistryUrls(registries.stream().map(named).toList(), center.map(named), report);
  }
}
