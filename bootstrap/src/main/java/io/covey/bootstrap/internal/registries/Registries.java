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

  public Registries(
      List<URL> urls, List<URL> centerUrls, Environment environment, Protocol protocol) {
    this.urls = urls.stream().distinct().toList();
    this.notifications = environment.control();
    this.factories = environment.extensions().of(RegistryFactory.class);
    this.context = new RegistryContext(environment, protocol);
    try {
      this.urls.forEach(this::connect);
      if (centerUrls.size() > 1) {
        throw new ConfigurationException(
            "The config centre at %s lists several ensembles; expected commas between its servers"
                .formatted(centerUrls.get(0).getAddress()));
      }
      if (!centerUrls.isEmpty() && !RegistryAddresses.isNone(centerUrls.get(0))) {
        URL url = centerUrls.get(0);
        Registry store = connectedTo(url);
        if (store == null) {
          store = factories.get("config centre protocol", url.getProtocol()).connect(url, context);
        }
        center = new ConfigCenter(store, notifications);
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void connect(URL url) {
    REGISTER.from(url);
    SUBSCRIBE.from(url);
    if (!RegistryAddresses.isNone(url)) {
      connected.put(
          url, factories.get("registry protocol", url.getProtocol()).connect(url, context));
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
    return url.withParameters(Map.of("id", "", "default", ""));
  }

  private Map<URL, Registry> connections() {
    synchronized (connected) {
      return new LinkedHashMap<>(connected);
    }
  }

  /** A centre is mostly one of the registries, and then needs no connection of its own. */
  private @Nullable Registry connectedTo(URL center) {
    return connections().entrySet().stream()
        .filter(entry -> login(entry.getKey()).equals(login(center)))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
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

  /** Every connection, the centre's included. */
  public List<Registry> all() {
    return Stream.concat(
            connections().values().stream(), Stream.ofNullable(center).map(ConfigCenter::store))
        .distinct()
        .toList();
  }

  @Override
  public void close() {
    all().forEach(Registry::close);
  }
}
