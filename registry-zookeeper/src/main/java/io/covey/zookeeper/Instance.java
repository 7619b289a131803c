package io.covey.zookeeper;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A process of an application, as its node describes it.
 *
 * @param url its {@code dubbo://} address, and the parameters that its services inherit
 * @param revision identifies the metadata that lists its services
 * @param metadataService where to ask for that metadata; null if it is stored in ZooKeeper
 */
record Instance(String application, URL url, String revision, @Nullable URL metadataService) {
  private static final String DUBBO = "dubbo";
  private static final String ENDPOINTS = "dubbo.endpoints";
  private static final String REVISION = "dubbo.metadata.revision";
  private static final String STORAGE = "dubbo.metadata.storage-type";
  private static final String REMOTE = "remote";

  /**
   * The JSON for an instance's node, in Curator's format. It says that the metadata is stored in
   * ZooKeeper.
   */
  static String json(String application, URL first, String revision) {
    ObjectNode root = JsonTrees.object().put("name", application).put("id", first.getAddress());
    root.put("address", first.getHost()).put("port", first.getPort()).putNull("sslPort");
    ObjectNode payload = root.putObject("payload");
    payload.put("@class", "org.apache.dubbo.registry.zookeeper.ZookeeperInstance");
    payload.put("id", first.getAddress()).put("name", application);
    ObjectNode endpoint =
        JsonTrees.object().put("port", first.getPort()).put("protocol", first.getProtocol());
    ObjectNode metadata = payload.putObject("metadata");
    metadata.put(ENDPOINTS, "[" + endpoint + "]").put(REVISION, revision).put(STORAGE, REMOTE);
    // Consumers calculate the warm-up from the start time.
    String started = first.getParameter("timestamp");
    if (started != null) {
      metadata.put("timestamp", started);
    }
    root.put("registrationTimeUTC", metadata.path("timestamp").asLong());
    return root.put("serviceType", "DYNAMIC").putNull("uriSpec").toString();
  }

  /**
   * Parses an instance's node. Empty if the instance has nothing that Covey can call: no services
   * yet, or no {@code dubbo://} port.
   *
   * @throws IllegalArgumentException saying what is wrong
   */
  static Optional<Instance> parse(String application, String json) {
    JsonNode root = JsonTrees.parse(json);
    String host = JsonTrees.text(root, "address");
    if (host.isEmpty() || root.path("port").asInt() <= 0) {
      throw new IllegalArgumentException("it has no address and port");
    }
    JsonNode metadata = root.path("payload").path("metadata");
    String revision = JsonTrees.text(metadata, REVISION);
    int port =
        dubboPort(JsonTrees.parse(JsonTrees.text(metadata, ENDPOINTS)), root.path("port").asInt());
    if (revision.isEmpty() || revision.equals("0") || port <= 0) {
      return Optional.empty();
    }
    Map<String, String> inherited = JsonTrees.texts(metadata);
    inherited.keySet().removeIf(key -> key.matches("dubbo\\.(metadata.*|endpoints)|meta-v"));
    inherited.put("application", application);
    boolean bare = host.contains(":") && !host.startsWith("[");
    URL url =
        URL.valueOf(DUBBO + "://" + (bare ? '[' + host + ']' : host) + ':' + port)
            .withParameters(inherited);
    boolean stored = JsonTrees.text(metadata, STORAGE).equalsIgnoreCase(REMOTE);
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
  private static URL metadataService(String application, URL instance, JsonNode metadata) {
    JsonNode advertised =
        JsonTrees.parse(JsonTrees.text(metadata, "dubbo.metadata-service.url-params"));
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
  URL locate(URL service) {
    var parameters = new HashMap<>(url.getParameters());
    parameters.putAll(service.getParameters());
    int port = service.getPort() > 0 ? service.getPort() : url.getPort();
    return URL.of(service.getProtocol(), url.getHost(), port, service.getPath(), parameters);
  }
}
