package io.covey.bootstrap.internal.addresses;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Set;

/** Reads the {@code url} of a reference that names its providers. */
public final class DirectAddresses {
  private static final int DEFAULT_PORT = 20880;

  private DirectAddresses() {}

  public static List<URL> parse(String addresses, URL consumer) {
    List<URL> urls =
        Arrays.stream(addresses.split(";", -1))
            .filter(address -> !address.isBlank())
            .map(address -> parseOne(address.strip(), consumer))
            .toList();
    if (urls.isEmpty()) {
      throw ConfigurationException.badValue("url", addresses, "dubbo://host:port");
    }
    return urls;
  }

  /** With no registry to describe the provider, the reference's own identity stands in. */
  private static URL parseOne(String address, URL consumer) {
    String shown = address.split("\\?", -1)[0].replaceFirst("(?s)^(\\w+://)?.*@", "$1***@");
    URL url;
    try {
      url = URL.valueOf(shown.contains("://") ? address : "dubbo://" + address);
    } catch (IllegalArgumentException e) {
      throw ConfigurationException.badValue(
          "url", shown, "dubbo://host:port, but " + e.getMessage());
    }
    if (!url.getProtocol().equals("dubbo")) {
      throw ConfigurationException.badValue("url", shown, "dubbo://host:port");
    }
    var parameters = new HashMap<>(consumer.getParameters());
    parameters.keySet().retainAll(Set.of("interface", "group", "version", "token"));
    parameters.putAll(url.getParameters());
    return URL.of(
        "dubbo",
        url.getHost(),
        url.getPort() == 0 ? DEFAULT_PORT : url.getPort(),
        url.getPath().isEmpty() ? consumer.getServiceInterface() : url.getPath(),
        parameters);
  }
}
