package io.covey.bootstrap.internal;

import io.covey.cluster.internal.Pipelines;
import io.covey.internal.Environment;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Protocol;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** The calling side of an application: its references. Thread-safe. */
final class Consuming {
  private static final int DEFAULT_PORT = 20880;

  private final OwnUrls urls;
  private final Registries registries;
  private final Protocol protocol;
  private final Pipelines pipelines;
  private final Environment environment;
  private final Queue<Invoker<?>> references = new ConcurrentLinkedQueue<>();

  Consuming(
      OwnUrls urls,
      Registries registries,
      Protocol protocol,
      Pipelines pipelines,
      Environment environment) {
    this.urls = urls;
    this.registries = registries;
    this.protocol = protocol;
    this.pipelines = pipelines;
    this.environment = environment;
  }

  <T> T refer(ServiceDescriptor<T> service, Map<String, String> settings) {
    URL consumer = urls.consumer(service, settings);
    String direct = settings.getOrDefault("url", "");
    String registryIds = settings.get("registry");
    Invoker<T> invoker =
        direct.isEmpty()
            ? pipelines.discovered(service, consumer, registriesOf(registryIds))
            : pipelines.direct(service, consumer, directUrls(direct, consumer));
    try {
      var scope = new CallScope(service, protocol.codec(service), environment.callbacks(), null);
      T proxy =
          ReferenceProxy.create(scope, invoker, consumer, environment.extensions().classLoader());
      if (direct.isEmpty() && Registries.REGISTER.from(consumer)) {
        // The entry only informs operators, so nothing waits for it. It ends with the registry.
        URL entry = consumer.withParameters(Map.of("category", "consumers", "check", "false"));
        registries.forRegistering(registryIds).forEach(registry -> registry.register(entry));
      }
      references.add(invoker);
      return proxy;
    } catch (RuntimeException e) {
      invoker.destroy();
      throw e;
    }
  }

  private List<Registry> registriesOf(@Nullable String ids) {
    List<Registry> chosen = registries.forSubscribing(ids);
    if (chosen.isEmpty()) {
      throw new ConfigurationException(
          "There is nowhere to find providers; configure a registry, or give the reference a url");
    }
    return chosen;
  }

  private static List<URL> directUrls(String addresses, URL consumer) {
    return Arrays.stream(addresses.split(";", -1))
        .filter(address -> !address.isBlank())
        .map(address -> directUrl(address.strip(), consumer))
        .toList();
  }

  /** With no registry to describe the provider, the reference's own identity stands in. */
  private static URL directUrl(String address, URL consumer) {
    String shown = address.split("\\?", -1)[0];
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

  void close() {
    for (Invoker<?> invoker = references.poll(); invoker != null; invoker = references.poll()) {
      invoker.destroy();
    }
  }
}
