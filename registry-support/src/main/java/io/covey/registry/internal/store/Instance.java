package io.covey.registry.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A process of an application, as its registry lists it.
 *
 * @param url its {@code dubbo://} address, and the parameters that its services inherit
 * @param revision identifies the metadata that lists its services
 * @param metadataService where to ask for that metadata; null if it is in a {@link MetadataReport}
 */
public record Instance(
    String application, URL url, String revision, @Nullable URL metadataService) {
  private static final String DUBBO = "dubbo";
  private static final String ENDPOINTS = "dubbo.endpoints";
  private static final String REVISION = "dubbo.metadata.revision";
  private static final String STORAGE = "dubbo.metadata.storage-type";
  private static final String REMOTE = "remote";
  private static final Set<String> STEERING = Set.of(EntryUrls.ENABLED, "weight");

  /** The metadata with which an instance is listed. It says that its revision is stored. */
  public static Map<String, String> describe(URL first, String revision) {
    ObjectNode endpoint =
        JsonTrees.object().put("port", first.getPort()).put("protocol", first.getProtocol());
    var metadata = new LinkedHashMap<String, String>();
    metadata.put(ENDPOINTS, "[" + endpoint + "]");
    metadata.put(REVISION, revision);
    metadata.put(STORAGE, REMOTE);
    // Consumers calculate the warm-up from the start time.
    String started = first.getParameter("timestamp");
    if (started != null) {
      metadata.put("timestamp", started);
    }
    return metadata;
  }

  /**
   * An instance as it is listed. Empty if it has nothing that Covey can call: no services yet, or
   * no {@code dubbo://} port.
   *
   * @throws IllegalArgumentException saying what is wrong
   */
  public static Optional<Instance> of(
      String application, String host, int listedPort, Map<String, String> metadata) {
    if (host.isEmpty() || listedPort <= 0) {
      throw new IllegalArgumentException("it has no address and port");
    }
    String revision = metadata.getOrDefault(REVISION, "");
    int port = dubboPort(JsonTrees.parse(metadata.getOrDefault(ENDPOINTS, "")), listedPort);
    if (revision.isEmpty() || revision.equals("0") || port <= 0) {
      return Optional.empty();
    }
    var inherited = new HashMap<>(metadata);
    inherited.keySet().removeIf(key -> key.matches("dubbo\\.(metadata.*|endpoints)|meta-v"));
    inherited.put("application", application);
    URL url = EntryUrls.at(DUBBO, host, port).withParameters(inherited);
    boolean stored = REMOTE.equalsIgnoreCase(metadata.get(STORAGE));
    return Optional.of(
        new Instance(
            application,
            url,
            revision.intern(),
            stored ? null : metadataService(application, url, metadata)));
  }

  private static int dubboPort(JsonNode endpoints, int instancePort) {
    for (JsonNode endpoint : endpoints) {
      if (JsonTrees.text(endpoint, "protocol").equals(DUBBO)) {
        return endpoint.path("port").asInt();
      }
    }
    return endpoints.isEmpty() ? instancePort : 0;
  }

  /**
   * The URL of the instance's metadata service. If the instance advertises that service on Triple,
   * its {@code dubbo://} port is tried, since it may be served there too.
   */
  private static URL metadataService(
      String application, URL instance, Map<String, String> metadata) {
    JsonNode advertised =
        JsonTrees.parse(metadata.getOrDefault("dubbo.metadata-service.url-params", ""));
    int port =
        JsonTrees.text(advertised, "protocol").equals(DUBBO)
            ? advertised.path("port").asInt(instance.getPort())
            : instance.getPort();
    return URL.of(
        DUBBO,
        instance.getHost(),
        port,
        "org.apache.dubbo.metadata.MetadataService",
        Map.of("group", application, "version", "1.0.0"));
  }

  /** Combines a service from the metadata with this instance's address and parameters. */
  public URL locate(URL service) {
    var parameters = new HashMap<>(url.getParameters());
    parameters.putAll(service.getParameters());
    int port = service.getPort() > 0 ? service.getPort() : url.getPort();
    return steer(URL.of(service.getProtocol(), url.getHost(), port, service.getPath(), parameters));
  }

  /** Whether an operator has set something on it that holds for all its services. */
  public boolean isSteered() {
    return STEERING.stream().anyMatch(url.getParameters()::containsKey);
  }

  /** Lays that over one of its services. Being online does not enable a service that is not. */
  public URL steer(URL service) {
    var changes = new HashMap<>(url.getParameters());
    changes.keySet().retainAll(STEERING);
    changes.remove(EntryUrls.ENABLED, "true");
    return changes.isEmpty() ? service : service.withParameters(changes);
  }
}
