package io.covey.cluster.internal.provider;

import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.Deadline;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.concurrent.Environment;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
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

  final Health health = new Health();

  private final String name;
  private final @Nullable Ejector ejector;
  private final Environment environment;

  /** Replaced as a whole, for a map that is smaller and fewer steps away from its values. */
  private volatile Map<String, Load> loads = Map.of();

  private volatile Binding<T> binding;

  /** What can change about a provider, replaced as a whole. */
  private static final class Binding<T> {
    final URL url;
    final ServiceSettings settings;
    final Invoker<T> target;
    final Invoker<T> wire;
    final long startedMillis;

    /** Made when first asked for: only extensions read it, and a large fleet has many. */
    volatile @Nullable URL urlWithSettings;

    Binding(URL url, ServiceSettings settings, Invoker<T> target, Invoker<T> wire) {
      this.wire = wire;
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

  /**
   * One provider.
   *
   * @param target where attempts go
   * @param wire where probes go: the same without the users' filters
   */
  public Provider(
      URL url,
      ServiceSettings settings,
      Invoker<T> target,
      Invoker<T> wire,
      Ejector ejector,
      Environment environment) {
    this(url.getAddress(), new Binding<>(url, settings, target, wire), ejector, environment);
  }

  /** A whole group or registry, which is never ejected. The name stands for it in messages. */
  public Provider(
      String name, URL url, ServiceSettings settings, Invoker<T> branch, Environment environment) {
    this(name, new Binding<>(url, settings, branch, branch), null, environment);
  }

  private Provider(
      String name, Binding<T> binding, @Nullable Ejector ejector, Environment environment) {
    this.name = name;
    this.binding = binding;
    this.ejector = ejector;
    this.environment = environment;
  }

  /** Changes the provider in place. The caller disposes of the former target. */
  public void rebind(URL url, ServiceSettings settings, Invoker<T> target, Invoker<T> wire) {
    long started = binding.startedMillis;
    binding = new Binding<>(url, settings, target, wire);
    if (ejector != null && binding.startedMillis != started) {
      ejector.restarted(this);
    }
  }

  /** Whether it is a provider that is set aside, to be called only as a last resort. */
  public static boolean isEjected(Invoker<?> invoker) {
    return invoker instanceof Provider<?> provider && provider.health.isEjected();
  }

  /** Whether it is a provider whose last attempt failed. */
  public static boolean hasJustFailed(Invoker<?> invoker) {
    return invoker instanceof Provider<?> provider && provider.health.failuresInARow > 0;
  }

  MethodSettings sharedSettings() {
    return binding.settings.shared();
  }

  Map<String, Load> loads() {
    return loads;
  }

  Environment environment() {
    return environment;
  }

  /** The provider's own parameters, without the consumer's: what routing rules match. */
  public URL ownUrl() {
    return binding.url;
  }

  public ServiceSettings settings() {
    return binding.settings;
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
    String method = invocation.getMethodName();
    MethodSettings settings = current.settings.of(method);
    Clock clock = environment.clock();
    long start = clock.nanoTime();
    String own = invocation.getAttachment(Settings.TIMEOUT.name());
    Duration timeout =
        own == null ? settings.get(Settings.TIMEOUT) : Settings.parseForCall(Settings.TIMEOUT, own);
    Deadline deadline = invocation.deadline();
    int millis =
        (int)
            Math.min(
                timeout.toMillis(), deadline == null ? Long.MAX_VALUE : deadline.millisLeft(start));
    if (deadline != null && millis <= 0) {
      return notSent(RpcException.TIMEOUT_TERMINATE, "no time is left of " + deadline.origin());
    }
    Load load = load(method);
    if (!load.tryStart(settings.get(Settings.ACTIVES))) {
      return notSent(
          RpcException.LIMIT_EXCEEDED_EXCEPTION,
          settings.explain(Settings.ACTIVES) + " calls are already waiting for this provider");
    }
    Invocation attempt =
        invocation.asAttempt(new AttemptOptions(millis, !settings.get(Settings.RETURN)));
    if (deadline != null || settings.get(Settings.COUNTDOWN)) {
      attempt = attempt.withAttachment(Deadline.ATTACHMENT, millis);
    }
    // A caller that came with little time left says nothing about the provider.
    boolean hurried =
        deadline != null && millis < timeout.toMillis() && !settings.isSet(Settings.DEADLINE);
    boolean trial = health.beginAttempt();
    return Futures.invoke(current.target, attempt)
        .whenComplete(
            (result, failure) -> {
              long now = clock.nanoTime();
              Ejector.Verdict verdict = verdictOn(failure, hurried);
              load.ended(verdict, now - start, timeout.toNanos(), now);
              if (ejector != null) {
                ejector.attemptEnded(this, method, trial, verdict, start, now);
              }
            });
  }

  private static CompletableFuture<Result> notSent(int code, String reason) {
    return CompletableFuture.failedFuture(
        new RpcException(code, FailureKind.NOT_SENT, reason, null));
  }

  private static Ejector.Verdict verdictOn(@Nullable Throwable thrown, boolean hurried) {
    if (thrown == null) {
      return Ejector.Verdict.WELL;
    }
    RpcException failure = RpcException.from(thrown);
    boolean blameless =
        failure.isTimeout()
            ? hurried
            : failure.getKind() == FailureKind.FUTILE || failure.getKind() == FailureKind.NOT_SENT;
    return blameless ? Ejector.Verdict.UNKNOWN : Ejector.Verdict.UNWELL;
  }

  CompletableFuture<Result> probe(Invocation echo) {
    int timeout = (int) sharedSettings().get(Settings.TIMEOUT).toMillis();
    return Futures.invoke(binding.wire, echo.asAttempt(new AttemptOptions(timeout, false)));
  }

  public Load load(String method) {
    Load load = loads.get(method);
    return load == null ? addLoad(loads.size() < MAX_METHODS ? method : "") : load;
  }

  /** The attempts that wait for it, of all methods. */
  public int inFlight() {
    return loads.values().stream().mapToInt(Load::inFlight).sum();
  }

  private synchronized Load addLoad(String method) {
    Load load = loads.get(method);
    if (load == null) {
      load = new Load(environment.clock().nanoTime());
      var more = new HashMap<>(loads);
      more.put(method, load);
      loads = Map.copyOf(more);
    }
    return load;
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
