package io.covey.bootstrap.internal;

import io.covey.internal.Environment;
import io.covey.internal.Setting;
import io.covey.internal.protocol.Protocol;
import io.covey.registry.Registry;
import io.covey.registry.RegistryFactory;
import io.covey.rpc.URL;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An application's registry connections. */
final class Registries implements AutoCloseable {
  static final Setting<Boolean> REGISTER = Setting.flag("register", true);
  private static final Setting<Boolean> SUBSCRIBE = Setting.flag("subscribe", true);

  private final List<URL> urls;
  private final Map<URL, Registry> connected = new LinkedHashMap<>();

  Registries(List<URL> urls, Environment environment, Protocol protocol) {
    this.urls = urls.stream().distinct().toList();
    var factories = environment.extensions().of(RegistryFactory.class);
    var context = new RegistryContext(environment, protocol);
    try {
      for (URL url : this.urls) {
        REGISTER.from(url);
        SUBSCRIBE.from(url);
        if (!RegistryAddresses.isNone(url)) {
          RegistryFactory factory = factories.get("registry protocol", url.getProtocol());
          connected.put(url, factory.connect(url, context));
        }
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Those of the chosen registries that take registrations. */
  List<Registry> forRegistering(@Nullable String ids) {
    return chosen(ids, REGISTER);
  }

  /** Those of the chosen registries in which references look. */
  List<Registry> forSubscribing(@Nullable String ids) {
    return chosen(ids, SUBSCRIBE);
  }

  private List<Registry> chosen(@Nullable String ids, Setting<Boolean> role) {
    if (ids != null && RegistryAddresses.meansNone(ids)) {
      return List.of();
    }
    return Choice.of("registry", ids, urls, url -> url).stream()
        .filter(role::from)
        .map(connected::get)
        .filter(Objects::nonNull)
        .toList();
  }

  @Override
  public void close() {
    connected.values().forEach(Registry::close);
  }
}
