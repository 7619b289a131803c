package io.covey.nacos;

import io.covey.internal.text.Text;
import io.covey.registry.internal.store.EntryUrls;
import io.covey.registry.internal.store.Instance;
import io.covey.registry.internal.store.Registration;
import io.covey.rpc.URL;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** One item of a list in Nacos: a provider, a consumer or an application's instance. */
record Listed(String host, int port, Map<String, String> metadata) {
  /** What a server takes by default, for keys and values together. */
  static final int MAX_METADATA_CHARS = 1024;

  private static final String PROTOCOL = "protocol";
  private static final String PATH = "path";

  static Listed of(com.alibaba.nacos.api.naming.pojo.Instance instance) {
    var metadata =
        new HashMap<>(Objects.requireNonNullElse(instance.getMetadata(), Map.<String, String>of()));
    metadata.values().removeIf(Objects::isNull);
    return new Listed(Objects.toString(instance.getIp(), ""), instance.getPort(), metadata);
  }

  /** An interface-level entry. The list of methods is what grows, and calls do not need it. */
  static Listed ofEntry(URL registered) {
    URL url = EntryUrls.toWrite(registered);
    var metadata = new HashMap<>(url.getParameters());
    metadata.put(PROTOCOL, url.getProtocol());
    metadata.put(PATH, url.getPath());
    metadata.putIfAbsent("category", Names.PROVIDERS);
    var listed = new Listed(url.getHost(), url.getPort(), metadata);
    if (listed.metadataChars() > MAX_METADATA_CHARS) {
      metadata.remove("methods");
    }
    return listed;
  }

  static Listed ofInstance(Registration instance) {
    URL first = instance.url();
    return new Listed(
        first.getHost(), first.getPort(), Instance.describe(first, instance.metadata().revision()));
  }

  /** Throws {@link IllegalArgumentException}, saying what is wrong. */
  URL toEntry() {
    var parameters = new HashMap<>(metadata);
    String protocol = parameters.remove(PROTOCOL);
    String path =
        Objects.requireNonNullElse(
            parameters.remove(PATH), parameters.getOrDefault("interface", ""));
    if (protocol == null || path.isEmpty()) {
      throw new IllegalArgumentException("its metadata has no protocol and path");
    }
    parameters.remove("category", Names.PROVIDERS);
    return EntryUrls.read(
        URL.of(protocol, EntryUrls.at("any", host, port).getHost(), port, path, parameters));
  }

  com.alibaba.nacos.api.naming.pojo.Instance toNacos() {
    var instance = new com.alibaba.nacos.api.naming.pojo.Instance();
    instance.setIp(host);
    instance.setPort(port);
    instance.setMetadata(new HashMap<>(metadata));
    return instance;
  }

  Listed offline() {
    var marked = new HashMap<>(metadata);
    marked.put(EntryUrls.ENABLED, "false");
    return new Listed(host, port, marked);
  }

  String address() {
    return host + ':' + port;
  }

  int metadataChars() {
    return metadata.entrySet().stream().mapToInt(Listed::charsOf).sum();
  }

  /** Completes "its metadata takes ...", without any value, which may be a token. */
  String describeSize() {
    Map.Entry<String, String> largest =
        Collections.max(metadata.entrySet(), Comparator.comparingInt(Listed::charsOf));
    return "%d characters, of which %s has the most, %d"
        .formatted(metadataChars(), Text.printable(largest.getKey()), charsOf(largest));
  }

  private static int charsOf(Map.Entry<String, String> entry) {
    return entry.getKey().length() + entry.getValue().length();
  }
}
