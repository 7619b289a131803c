package io.covey.bootstrap.internal.registries;

import io.covey.bootstrap.internal.addresses.Additions;
import io.covey.bootstrap.internal.addresses.Choice;
import io.covey.bootstrap.internal.addresses.RegistryAddresses;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.extension.ExtensionLoader;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.setting.Setting;
import io.covey.registry.Registry;
import io.covey.registry.RegistryFactory;
import io.covey.registry.internal.store.RegistrySettings;
import io.covey.registry.internal.store.StoredRegistry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An application's registry connections. Thread-safe. */
public final class Registries implements AutoCloseable {
  public static final Setting<Boolean> REGISTER = Setting.flag("register", true);
  private static final Setting<Boolean> SUBSCRIBE = Setting.flag("subscribe", true);
  private static final Setting<Boolean> AS_CENTER = Setting.flag("use.as.config.center", true);
  private static final Setting<Boolean> DEFAULT = Setting.flag("default", true);

  private final List<URL> urls;
  private final ExtensionLoader<RegistryFactory> factories;
  private final RegistryContext context;
  private final Map<URL, Registry> connected = Collections.synchronizedMap(new LinkedHashMap<>());
  private final Additions<URL> additions = new Additions<>();
  private final Executor notifications;
  private @Nullable ConfigCenter center;

  /** The metadata report's address, and its store, which may be one of the registries. */
  private @Nullable Report report;

  private record Report(URL url, StoredRegistry registry) {}

  public Registries(RegistryUrls given, Environment environment, Protocol protocol) {
    this.urls = given.registries().stream().distinct().toList();
    this.notifications = environment.control();
    this.factories = environment.extensions().of(RegistryFactory.class);
    this.context = new RegistryContext(environment, protocol);
    try {
      this.urls.forEach(this::connect);
      given.center().ifPresent(this::connectCenter);
      given.report().ifPresent(this::connectReport);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void connect(URL url) {
    REGISTER.from(url);
    SUBSCRIBE.from(url);
    if (!RegistryAddresses.isNone(url)) {
      Registry registry = open("registry protocol", url);
      connected.put(url, registry);
      shareReportWith(registry);
    }
  }

  private Registry open(String setting, URL url) {
    String protocol = url.getProtocol();
    if (protocol.equals("nacos") && !factories.names().contains(protocol)) {
      throw ConfigurationException.badValue(
          setting,
          protocol,
          "one of %s. For Nacos, add the dependency io.covey:registry-nacos"
              .formatted(String.join(", ", factories.names())));
    }
    return factories.get(setting, protocol).connect(url, context);
  }

  /** A centre is mostly one of the registries, and then needs no connection of its own. */
  private void connectCenter(URL url) {
    Registry store =
        connections().values().stream()
            .filter(
                each ->
                    each instanceof StoredRegistry own
                        ? own.store().isCenter(url)
                        : login(each.getUrl()).equals(login(url)))
            .findFirst()
            .orElseGet(() -> open("config centre protocol", url));
    center = new ConfigCenter(store, notifications);
  }

  private void connectReport(URL url) {
    String setting = "metadata report protocol";
    Registry store =
        all().stream()
            .filter(each -> each instanceof StoredRegistry own && own.store().isReport(url))
            .findFirst()
            .orElse(null);
    if (store == null
        && connections().keySet().stream()
            .anyMatch(
                each ->
                    isForeign(each)
                        && each.getProtocol().equals(url.getProtocol())
                        && each.getAddress().equals(url.getAddress()))) {
      return; // An extension's registry keeps its metadata as it sees fit.
    }
    Registry opened = store == null ? open(setting, url) : store;
    if (!(opened instanceof StoredRegistry own)) {
      opened.close();
      throw ConfigurationException.badValue(setting, url.getProtocol(), "zookeeper or nacos");
    }
    report = new Report(url, own);
    connections().values().forEach(this::shareReportWith);
  }

  private boolean isForeign(URL registry) {
    return !(connected.get(registry) instanceof StoredRegistry);
  }

  private void shareReportWith(Registry registry) {
    if (report != null
        && registry instanceof StoredRegistry own
        && !own.store().isReport(report.url())) {
      own.alsoUse(report.registry().store());
    }
  }

  /**
   * Connects to those that it lacks, and returns the id by which they can be chosen. They are no
   * defaults.
   */
  public synchronized String add(List<URL> wanted, Consumer<Registry> ifNew) {
    var chosen = new ArrayList<URL>();
    for (URL url : wanted) {
      URL known =
          connections().keySet().stream()
              .filter(each -> withoutChoice(each).equals(withoutChoice(url)))
              .findFirst()
              .orElse(null);
      if (known == null) {
        connect(url);
        Optional.ofNullable(connected.get(url)).ifPresent(ifNew);
      }
      chosen.add(known == null ? url : known);
    }
    return additions.idOf(chosen);
  }

  private static URL withoutChoice(URL url) {
    return url.withParameters(Map.of("id", "", "default", "", RegistrySettings.DECLARED_GROUP, ""));
  }

  private Map<URL, Registry> connections() {
    synchronized (connected) {
      return new LinkedHashMap<>(connected);
    }
  }

  private static List<@Nullable String> login(URL url) {
    return Arrays.asList(
        url.getProtocol(),
        url.getAddress(),
        url.getUserInfo(),
        url.getParameter("username"),
        url.getParameter("password"));
  }

  /** The one that is configured, or else the first registry that may serve as one. */
  public Optional<ConfigCenter> configCenter() {
    return center != null
        ? Optional.of(center)
        : connections().entrySet().stream()
            .filter(entry -> DEFAULT.from(entry.getKey()) && AS_CENTER.from(entry.getKey()))
            .map(entry -> new ConfigCenter(entry.getValue(), notifications))
            .findFirst();
  }

  /** Those of the chosen registries that take registrations. */
  public List<Registry> forRegistering(@Nullable String ids) {
    return chosen(ids, REGISTER);
  }

  /** Those of the chosen registries in which references look. */
  public List<Registry> forSubscribing(@Nullable String ids) {
    return chosen(ids, SUBSCRIBE);
  }

  /** Whether the choice is {@code N/A}: no registry on purpose, and not by oversight. */
  public boolean areTurnedOff(@Nullable String ids) {
    return (ids != null && RegistryAddresses.meansNone(ids))
        || additions
            .named(ids)
            .orElseGet(() -> Choice.of("registry", ids, urls, url -> url))
            .stream()
            .anyMatch(RegistryAddresses::isNone);
  }

  private List<Registry> chosen(@Nullable String ids, Setting<Boolean> role) {
    if (ids != null && RegistryAddresses.meansNone(ids)) {
      return List.of();
    }
    return additions
        .named(ids)
        .orElseGet(() -> Choice.of("registry", ids, urls, url -> url))
        .stream()
        .filter(role::from)
        .map(connected::get)
        .filter(Objects::nonNull)
        .map(registry -> center == null ? registry : center.ruling(registry))
        .toList();
  }

  /** Every connection, those of the centre and the report included. */
  public List<Registry> all() {
    return Stream.<Stream<Registry>>of(
            connections().values().stream(),
            Stream.ofNullable(center).map(ConfigCenter::store),
            Stream.ofNullable(report).map(Report::registry))
        .flatMap(each -> each)
        .distinct()
        .toList();
  }

  @Override
  public void close() {
    all().forEach(Registry::close);
  }
}
