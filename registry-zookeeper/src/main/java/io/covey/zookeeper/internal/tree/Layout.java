package io.covey.zookeeper.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.registry.Registry.Category;
import io.covey.registry.internal.store.EntryUrls;
import io.covey.registry.internal.store.RegistrySettings;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.zookeeper.common.PathUtils;
import org.jspecify.annotations.Nullable;

/**
 * Where Dubbo keeps things in ZooKeeper's tree.
 *
 * @param root the folder that holds the services
 * @param applications the folder that holds the applications and their instances
 * @param config the folder that holds rules and files, in a folder for each group
 * @param sharedGroup the group of the file that all applications share
 */
record Layout(String root, String applications, String config, String sharedGroup) {
  /**
   * ZooKeeper drops the connection at a request over 1 MB, and one request may hold a node's name
   * twice.
   */
  private static final int MAX_NAME_CHARS = 250_000;

  /** Dubbo registers an IPv6 host as it was configured, even without brackets. */
  private static final Pattern BARE_IPV6 =
      Pattern.compile("^(dubbo://)((?:\\p{XDigit}{0,4}:){2,7}\\p{XDigit}{1,4})(?=:\\d+/)");

  private static final String DEFAULT = "dubbo";

  static Layout of(URL registry) {
    String group = registry.getParameter("group", "").strip();
    String root = group.isEmpty() ? "/dubbo" : '/' + group.replaceAll("^/|/$", "");
    String namespace = registry.getParameter(RegistrySettings.CENTER_NAMESPACE, DEFAULT);
    String sharedGroup = registry.getParameter(RegistrySettings.CENTER_GROUP, DEFAULT);
    String config = checked('/' + namespace + "/config", "config centre namespace", namespace);
    checked(config + '/' + sharedGroup, "config centre group", sharedGroup);
    return new Layout(
        checked(root, "registry group", group),
        group.isEmpty() ? "/services" : root,
        config,
        sharedGroup);
  }

  /** Rules stay where they are whatever the root is. */
  String rules() {
    return config + '/' + DEFAULT;
  }

  String rule(String key) {
    return checked(rules() + '/' + key, "rule key", key);
  }

  String file(@Nullable String application, String name) {
    return checked(
        config + '/' + Objects.requireNonNullElse(application, sharedGroup) + '/' + name,
        "config-file",
        name);
  }

  /** Empty unless its texts are kept in an unusual place. */
  String describeConfig() {
    return (config + '/' + sharedGroup).equals("/dubbo/config/dubbo")
        ? ""
        : ',' + config + '/' + sharedGroup;
  }

  String folder(URL service, Category category) {
    return folder(service, category.name().toLowerCase(Locale.ROOT));
  }

  String folder(URL service, String category) {
    String name = service.getServiceInterface();
    return checked(below(root, encode(name) + '/' + encode(category)), "interface", name);
  }

  /** The node that names the applications that provide the interface. */
  String mapping(URL service) {
    String name = service.getServiceInterface();
    return checked(below(root, "mapping/" + name), "interface", name);
  }

  String instances(String application) {
    if (application.contains("/") || application.contains(",")) {
      throw ConfigurationException.badValue(
          "application", application, "a name without / or , unless register.mode is interface");
    }
    return checked(below(applications, application), "application", application);
  }

  String metadata(String application, String revision) {
    return below(root, "metadata/" + application + '/' + revision);
  }

  static String below(String folder, String path) {
    return (folder.equals("/") ? "" : folder) + '/' + path;
  }

  /** The node that announces the URL. */
  String node(URL url) {
    URL entry = EntryUrls.toWrite(url);
    String name = encode(entry.toFullString());
    if (name.length() > MAX_NAME_CHARS) {
      throw new ConfigurationException(
          "The URL of %s takes %d characters in the registry; expected at most %d"
              .formatted(url.getServiceKey(), name.length(), MAX_NAME_CHARS));
    }
    return folder(entry, entry.getParameter("category", "providers")) + '/' + name;
  }

  /**
   * The URL that a node's name stands for.
   *
   * @throws IllegalArgumentException if there is none; the message may quote a secret
   */
  static URL entry(String nodeName) {
    return EntryUrls.read(
        URL.valueOf(BARE_IPV6.matcher(URLDecoder.decode(nodeName, UTF_8)).replaceFirst("$1[$2]")));
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  private static String checked(String path, String setting, String value) {
    try {
      PathUtils.validatePath(path);
      return path;
    } catch (IllegalArgumentException e) {
      throw ConfigurationException.badValue(
          setting, value, "a name that ZooKeeper allows in a path");
    }
  }
}
