package io.covey.nacos;

import com.alibaba.nacos.api.PropertyKeyConst;
import io.covey.internal.setting.Setting;
import io.covey.registry.internal.store.Login;
import io.covey.registry.internal.store.RegistrySettings;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code nacos://} address says.
 *
 * @param namespace of instances, mappings and revisions
 * @param configNamespace of rules and files
 * @param group the naming group of the interface level
 * @param instancesGroup that of the application level
 * @param filesGroup the group of the file that all applications share
 * @param timeout how long start-up waits
 */
record NacosAddress(
    URL url,
    List<InetSocketAddress> servers,
    @Nullable Login login,
    String namespace,
    String configNamespace,
    String group,
    String instancesGroup,
    String filesGroup,
    Duration timeout,
    boolean check) {
  static final String PUBLIC = "public";

  private static final int DEFAULT_PORT = 8848;
  private static final String DEFAULT_GROUP = "DEFAULT_GROUP";
  private static final Pattern NAMESPACE = Pattern.compile("[\\w-]{1,128}");
  private static final Setting<Boolean> NACOS_CHECK = Setting.flag("nacos.check", true);
  private static final Setting<Boolean> WATCH_LEGACY =
      Setting.flag("nacos.subscribe.legacy-name", false);
  private static final Setting<Boolean> REGISTER_LEGACY =
      Setting.flag("nacos.register-compatible", false);
  private static final Setting<Boolean> REGISTER_CONSUMERS =
      Setting.flag("register-consumer-url", false);

  /** Throws {@link ConfigurationException} if a setting is bad. */
  static NacosAddress of(URL url) {
    Stream.of(WATCH_LEGACY, REGISTER_LEGACY, REGISTER_CONSUMERS)
        .forEach(flag -> RegistrySettings.read(flag, url));
    if (RegistrySettings.read(Setting.flag("ssl-enabled", false), url)) {
      throw ConfigurationException.badValue(
          "registry ssl-enabled",
          "true",
          "false, since the Nacos client takes TLS only from its own system properties");
    }
    String group = checkedGroup("registry group", url.getParameter("group", DEFAULT_GROUP));
    // Dubbo takes a group that is not in the address for the namespace of its config centre too.
    String declared = url.getParameter(RegistrySettings.DECLARED_GROUP, Names.RULES_GROUP);
    String config =
        url.getParameter(
            RegistrySettings.CENTER_NAMESPACE, url.getParameter("namespace", declared));
    return new NacosAddress(
        url,
        RegistrySettings.servers(url, DEFAULT_PORT),
        Login.of(url),
        effective(url.getParameter("namespace", PUBLIC)),
        effective(config.equals("dubbo") ? PUBLIC : config),
        group,
        checkedGroup("registry nacos.group", url.getParameter("nacos.group", group)),
        declared,
        RegistrySettings.read(RegistrySettings.TIMEOUT, url),
        RegistrySettings.read(RegistrySettings.CHECK, url)
            && RegistrySettings.read(NACOS_CHECK, url));
  }

  private static String checkedGroup(String setting, String group) {
    if (!Names.isLegal(group)) {
      throw ConfigurationException.badValue(setting, group, Names.LEGAL);
    }
    return group;
  }

  /** The client lets this variable override what it is told. */
  private static String effective(String namespace) {
    String forced =
        Objects.requireNonNullElse(System.getenv("ALIBABA_ALIWARE_NAMESPACE"), "").strip();
    String id = forced.isEmpty() ? namespace : forced;
    if (!NAMESPACE.matcher(id).matches()) {
      throw ConfigurationException.badValue(
          "registry namespace",
          id,
          "a namespace's id, of letters, digits, - and _, and not its display name");
    }
    return id;
  }

  boolean watchesLegacyNames() {
    return WATCH_LEGACY.from(url);
  }

  boolean registersLegacyNames() {
    return REGISTER_LEGACY.from(url);
  }

  boolean registersConsumers() {
    return REGISTER_CONSUMERS.from(url);
  }

  /** Whether it only stands for a configuration centre. */
  boolean isCenter() {
    return url.getParameter(RegistrySettings.CENTER_NAMESPACE) != null;
  }

  /** Tells one registry from another. It is part of the saved list's format. */
  String identity() {
    return String.join(
        "/",
        "nacos:" + RegistrySettings.identity(servers),
        namespace,
        group,
        instancesGroup,
        configNamespace,
        filesGroup);
  }

  String serverList() {
    return servers.stream().map(RegistrySettings::address).collect(Collectors.joining(","));
  }

  /** As in Dubbo, any setting of the client can be given by its name. */
  Properties clientSettings(String inNamespace) {
    var settings = new Properties();
    settings.putAll(url.getParameters());
    settings.setProperty(PropertyKeyConst.SERVER_ADDR, serverList());
    // A server of version 2 keeps texts for "public" apart from those of the default namespace.
    settings.setProperty(PropertyKeyConst.NAMESPACE, inNamespace.equals(PUBLIC) ? "" : inNamespace);
    if (login != null) {
      settings.setProperty(PropertyKeyConst.USERNAME, login.user());
      settings.setProperty(PropertyKeyConst.PASSWORD, login.password());
    }
    return settings;
  }

  /** Names no secret. */
  @Override
  public String toString() {
    return "Nacos at " + serverList();
  }
}
