package io.covey.bootstrap.internal.addresses;

import io.covey.bootstrap.internal.providing.Port;
import io.covey.internal.call.GenericCall;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.netty.internal.DubboProtocol;
import io.covey.netty.internal.transport.Tls;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Describes this application's services and references in the form that Dubbo reads. */
public final class OwnUrls {
  private static final Setting<Boolean> DYNAMIC = Setting.flag("dynamic", true);

  /** Settings that steer this process and mean nothing to the fleet. */
  private static final Set<String> LOCAL_KEYS =
      Set.of(
          "host",
          "registry",
          "protocol",
          "url",
          "path",
          "iothreads",
          "backlog.bytes",
          "decoded.bytes",
          "shutdown.wait",
          "admin.port",
          "admin.host",
          "admin.token",
          "serialize.allow",
          "serialize.check.status");

  private final Map<String, String> application;
  private final String host;
  private final Clock clock;

  public OwnUrls(Map<String, String> application, String host, Clock clock) {
    Deployment deployment = Deployment.current();
    this.application = new HashMap<>(application);
    this.application.putAll(deployment.labels());
    this.host = deployment.advertisedHost().orElse(host);
    this.clock = clock;
  }

  /** Without a port, which {@link Port#locate} adds. */
  public URL provider(ServiceDescriptor<?> service, Map<String, String> settings) {
    Map<String, String> parameters = describe(service, settings, "provider");
    for (String key : List.of("group", "version")) {
      String value = parameters.getOrDefault(key, "");
      if (value.contains("*") || value.contains(",")) {
        throw ConfigurationException.badValue(key, value, "one name, as this is a service");
      }
    }
    String token = parameters.get("token");
    if (Text.isOff(token)) {
      parameters.remove("token");
    } else if ("true".equalsIgnoreCase(token) || "default".equalsIgnoreCase(token)) {
      parameters.put("token", UUID.randomUUID().toString());
    }
    String path = settings.getOrDefault("path", service.name());
    return checked(withoutStore(URL.of("dubbo", host, 0, path, parameters)));
  }

  public URL consumer(ServiceDescriptor<?> service, Map<String, String> settings) {
    Map<String, String> parameters = describe(service, settings, "consumer");
    parameters.put("pid", String.valueOf(ProcessHandle.current().pid()));
    return checked(URL.of("consumer", host, 0, service.name(), parameters));
  }

  /** A reference needs its failback store's settings, but the fleet must not learn the folder. */
  public static URL withoutStore(URL url) {
    var kept = new HashMap<>(url.getParameters());
    kept.keySet().removeIf(key -> key.contains("failback.store"));
    return URL.of(url.getProtocol(), url.getHost(), url.getPort(), url.getPath(), kept);
  }

  /** Reads now what is otherwise read in the background, too late to fail start-up. */
  public static URL checked(URL url) {
    DubboProtocol.checkSettings(url);
    DYNAMIC.from(url);
    Tls.ENABLED.from(url);
    return url;
  }

  /** The kind of service decides; a setting may only agree. */
  private static @Nullable String genericFlag(
      ServiceDescriptor<?> service, @Nullable String given) {
    if (given != null
        && !given.isBlank()
        && GenericCall.GENERIC.parse(GenericCall.STYLE, given)
        && !service.isGeneric()) {
      throw ConfigurationException.badValue(
          GenericCall.STYLE, given, "false, or a genericReference or genericService");
    }
    return service.isGeneric() ? "true" : null;
  }

  private Map<String, String> describe(
      ServiceDescriptor<?> service, Map<String, String> settings, String side) {
    var parameters = new HashMap<>(application);
    parameters.putAll(settings);
    parameters.keySet().removeAll(LOCAL_KEYS);
    parameters.keySet().removeIf(key -> key.startsWith(Tls.PREFIX));
    parameters.remove("version", "0.0.0");
    parameters.put("interface", service.name());
    parameters.put("methods", service.isGeneric() ? "*" : String.join(",", service.methodNames()));
    parameters.compute(GenericCall.STYLE, (key, given) -> genericFlag(service, given));
    parameters.put("side", side);
    parameters.put("dubbo", "2.0.2");
    parameters.put("timestamp", String.valueOf(clock.currentTimeMillis()));
    return parameters;
  }
}
