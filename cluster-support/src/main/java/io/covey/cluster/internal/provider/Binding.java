package io.covey.cluster.internal.provider;

import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.internal.call.SocketAddresses;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What can change about a {@link Provider}, and the URLs that follow from it. It is replaced as a
 * whole.
 */
final class Binding<T> {
  /** Keys for which a filter sees the provider's value, since they say who is called. */
  private static final Set<String> PROVIDERS_OWN =
      Set.of(
          "interface", "group", "version", "methods", "release", "timestamp", "token", "dubbo.tag");

  final URL url;
  final ServiceSettings settings;
  final Invoker<T> wire;
  final Supplier<@Nullable SocketAddresses> addresses;
  final long startedMillis;

  // Made when first asked for: only extensions read them, and a large fleet has many.
  private volatile @Nullable URL urlWithSettings;
  private volatile @Nullable URL urlForFilters;

  Binding(
      URL url,
      ServiceSettings settings,
      Invoker<T> wire,
      Supplier<@Nullable SocketAddresses> addresses) {
    this.url = url;
    this.settings = settings;
    this.wire = wire;
    this.addresses = addresses;
    String timestamp = url.getParameter("timestamp", "");
    boolean valid =
        !timestamp.isEmpty()
            && timestamp.length() < 19
            && timestamp.chars().allMatch(Character::isDigit);
    this.startedMillis = valid ? Long.parseLong(timestamp) : 0;
  }

  URL urlWithSettings() {
    URL known = urlWithSettings;
    if (known == null) {
      known = url.withParameters(settings.asParameters());
      urlWithSettings = known;
    }
    return known;
  }

  /** As in Dubbo, the provider's address with the consumer's parameters laid over its own. */
  URL urlForFilters(URL consumer) {
    URL known = urlForFilters;
    if (known == null) {
      var parameters = new HashMap<>(consumer.getParameters());
      parameters.keySet().removeAll(PROVIDERS_OWN);
      parameters.put("remote.application", url.getParameter("application", ""));
      parameters.putAll(settings.asParameters());
      known = url.withParameters(parameters);
      urlForFilters = known;
    }
    return known;
  }
}
