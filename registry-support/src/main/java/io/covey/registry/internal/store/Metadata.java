package io.covey.registry.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.covey.rpc.URL;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The services of an instance, in the form in which Dubbo stores them.
 *
 * @param revision a digest of the content
 */
public record Metadata(String revision, String json) {
  private static final int REVISION_BYTES = 16;

  /**
   * Builds the metadata of these services. It leaves out the address and the start time, which the
   * instance's own listing has. Instances with the same services therefore share a revision, across
   * restarts too. If two URLs are for the same service, the later one counts.
   */
  public static Metadata of(String application, List<URL> urls) {
    var byKey = new TreeMap<String, URL>();
    urls.forEach(url -> byKey.put(url.getServiceKey() + ':' + url.getProtocol(), url));
    ObjectNode root = JsonTrees.object().put("app", application);
    ObjectNode services = root.putObject("services");
    byKey.forEach((key, url) -> describe(url, services.putObject(key)));
    String revision = digest(root.toString());
    return new Metadata(revision, root.put("revision", revision).toString());
  }

  private static void describe(URL url, ObjectNode service) {
    service.put("name", url.getServiceInterface());
    service.put("path", url.getPath());
    service.put("protocol", url.getProtocol());
    ObjectNode parameters = service.putObject("params");
    url.getParameters()
        .forEach(
            (key, value) -> {
              if (key.equals("group") || key.equals("version")) {
                service.put(key, value);
              }
              if (!key.startsWith(".") && !key.equals("timestamp") && !key.equals("pid")) {
                parameters.put(key, value);
              }
            });
  }

  private static String digest(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return HexFormat.of().formatHex(digest, 0, REVISION_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JDK has SHA-256", e);
    }
  }

  /**
   * The services in stored metadata, without a host, and with a port only if they name one.
   *
   * @throws IllegalArgumentException saying what is wrong
   */
  public static List<URL> services(String json) {
    JsonNode services = JsonTrees.parse(json).path("services");
    if (!services.isObject()) {
      throw new IllegalArgumentException("it has no \"services\"");
    }
    var urls = new ArrayList<URL>();
    for (JsonNode service : services) {
      Map<String, String> parameters = JsonTrees.texts(service.path("params"));
      Map.of("name", "interface", "group", "group", "version", "version")
          .forEach(
              (field, key) -> {
                if (service.hasNonNull(field)) {
                  parameters.put(key, JsonTrees.text(service, field));
                }
              });
      String path = JsonTrees.text(service, service.hasNonNull("path") ? "path" : "name");
      int port = Math.max(0, service.path("port").asInt());
      urls.add(URL.of(JsonTrees.text(service, "protocol"), "", port, path, parameters));
    }
    return urls;
  }
}
