package io.covey.cluster.internal.provider;

import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.Clock;
import io.covey.internal.Environment;
import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.Futures;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One provider as strategies see it: it applies that provider's settings to each attempt. It stays
 * the same object while the provider's parameters and the rules change.
 *
 * @param <T> the service interface
 */
public final class Provider<T> implements Invoker<T> {
  /** A generic caller can make up names without end. Beyond this many, they share one load. */
  private static final int MAX_METHODS = 1024;

  private final String name;
  private final Environment environment;
  private final Map<String, Load> loads = new ConcurrentHashMap<>();
  private volatile Binding<T> binding;

  /** What can change about a provider, replaced as a whole. */
  private static final class Binding<T> {
    final URL url;
    final ServiceSettings settings;
    final Invoker<T> target;
    final long startedMillis;

    /** Made when first asked for: only extensions read it, and a large fleet has many. */
    volatile @Nullable URL urlWithSettings;

    Binding(URL url, ServiceSettings settings, Invoker<T> target) {
      this.url = url;
      this.settings = settings;
      this.target = target;
      String timestamp = url.getParameter("timestamp", "");
      boolean valid =
          !timestamp.isEmpty()
              && timestamp.length() < 19
              && timestamp.chars().allMatch(Character::isDigit);
      this.startedMillis = valid ? Long.parseLong(timestamp) : 0;
    }
  }

  /** The name stands for it in messages. */
  public Provider(
      String name, URL url, ServiceSettings settings, Invoker<T> target, Environment environment) {
    this.name = name;
    this.environment = environment;
    this.binding = new Binding<>(url, settings, target);
  }

  /** Changes the provider in place. The caller disposes of the former target. */
  public void rebind(URL url, ServiceSettings settings, Invoker<T> target) {
    binding = new Binding<>(url, settings, target);
  }

  Environment environment() {
    return environment;
  }

  /** The provider's own parameters, without the consumer's: what routing rules match. */
  public URL ownUrl() {
    return binding.url;
  }

  public MethodSettings settings(String method) {
    return binding.settings.of(method);
  }

  /** The configured weight, or during warm-up a part of it that grows with uptime. */
  public int weight(String method, long nowMillis) {
    MethodSettings settings = settings(method);
    int weight = Math.max(0, settings.get(Settings.WEIGHT));
    long warmup = settings.get(Settings.WARMUP).toMillis();
    long uptime = nowMillis - binding.startedMillis;
    if (weight == 0 || binding.startedMillis == 0 || warmup == 0 || uptime >= warmup) {
      return weight;
    }
    return (int) Math.max(1, Math.max(0, uptime) * weight / warmup);
  }

  /** When the weight reaches its full value, as wall time. */
  public long warmAtMillis(String method) {
    long started = binding.startedMillis;
    return started == 0 ? 0 : started + settings(method).get(Settings.WARMUP).toMillis();
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    Binding<T> current = binding;
    MethodSettings settings = current.settings.of(invocation.getMethodName());
    String own = invocation.getAttachment(Settings.TIMEOUT.name());
    Duration timeout =
        own == null ? settings.get(Settings.TIMEOUT) : Settings.parseForCall(Settings.TIMEOUT, own);
    var options = new AttemptOptions((int) timeout.toMillis(), !settings.get(Settings.RETURN));
    Load load = load(invocation.getMethodName());
    Clock clock = environment.clock();
    long start = clock.nanoTime();
    load.started();
    return Futures.invoke(current.target, invocation.asAttempt(options))
        .whenComplete(
            (result, failure) -> {
              long now = clock.nanoTime();
              load.ended(now, now - start, failure == null, timeout.toNanos());
            });
  }

  public Load load(String method) {
    Load load = loads.get(method);
    if (load != null) {
      return load;
    }
    return loads.computeIfAbsent(
        loads.size() < MAX_METHODS ? method : "",
        unused -> new Load(environment.clock().nanoTime()));
  }

  @Override
  public Class<T> getInterface() {
    return binding.target.getInterface();
  }

  @Override
  public URL getUrl() {
    Binding<T> current = binding;
    URL url = current.urlWithSettings;
    if (url == null) {
      url = current.url.withParameters(current.settings.asParameters());
      current.urlWithSettings = url;
    }
    return url;
  }

  @Override
  public boolean isAvailable() {
    return binding.target.isAvailable();
  }

  @Override
  public void destroy() {
    binding.target.destroy();
  }

  @Override
  public String toString() {
    return name;
  }
}
