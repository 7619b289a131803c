package io.covey.cluster.internal.provider;

import io.covey.cluster.internal.limit.AdaptiveLimit;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.Futures;
import io.covey.internal.call.Refusal;
import io.covey.internal.call.SocketAddresses;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.text.Text;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One provider as strategies see it: its settings, its health and the layers of an attempt on it.
 * It stays the same object while the provider's parameters and the rules change.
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
  private final Invoker<T> chain;

  /** Replaced as a whole, for a map that is smaller and fewer steps away from its values. */
  private volatile Map<String, Load> loads = Map.of();

  private volatile Binding<T> binding;

  /** Its directory's latest list. */
  volatile @Nullable ProviderList<T> listedIn;

  /** Whether any of its loads has a limit, so that a choice need not look at them otherwise. */
  volatile boolean everLate;

  private volatile @Nullable Object view;

  /** Null until it refuses one, as few ever do. */
  private volatile @Nullable RefusedMethods refusedMethods;

  /**
   * One provider.
   *
   * @param consumer the reference's own settings
   * @param layers puts the users' filters, and telemetry, around each attempt
   * @param shed counts the attempts that the adaptive limit holds back
   */
  public Provider(
      URL url,
      ServiceSettings settings,
      RemoteInvoker<T> wire,
      URL consumer,
      UnaryOperator<Invoker<T>> layers,
      Ejector ejector,
      LongAdder shed,
      Environment environment) {
    this.name = url.getAddress();
    this.binding = new Binding<>(url, settings, wire, wire::addresses);
    this.ejector = ejector;
    this.environment = environment;
    Invoker<T> attempt = new AttemptLayer<>(this, () -> binding.urlForFilters(consumer), shed);
    Invoker<T> filtered = layers.apply(attempt);
    this.chain = filtered == attempt ? attempt : new FilterFailureLayer<>(this, filtered);
  }

  /** A whole group or registry, which is never ejected. The name stands for it in messages. */
  public Provider(
      String name, URL url, ServiceSettings settings, Invoker<T> branch, Environment environment) {
    this.name = name;
    this.binding = new Binding<>(url, settings, branch, () -> null);
    this.ejector = null;
    this.environment = environment;
    this.chain = new AttemptLayer<>(this, this::getUrl, null);
  }

  /** Changes the provider in place. If the wire is a new one, the caller disposes of the former. */
  public void rebind(URL url, ServiceSettings settings, RemoteInvoker<T> wire) {
    Binding<T> former = binding;
    binding = new Binding<>(url, settings, wire, wire::addresses);
    if (wire != former.wire) {
      refusedMethods = null;
    }
    if (ejector != null && binding.startedMillis != former.startedMillis) {
      ejector.restarted(this);
    }
  }

  /** Whether it is a provider that has lately refused this call's method outright. */
  public static boolean refuses(Invoker<?> invoker, Invocation invocation) {
    if (!(invoker instanceof Provider<?> provider)) {
      return false;
    }
    RefusedMethods refused = provider.refusedMethods;
    return refused != null && refused.contains(invocation, provider.environment.clock());
  }

  /**
   * Whether it is a provider that has no room, because of {@code actives} or the adaptive limit.
   */
  public static boolean isFull(Invoker<?> invoker, String method) {
    if (!(invoker instanceof Provider<?> provider)) {
      return false;
    }
    MethodSettings settings = provider.settings(method);
    int actives = settings.get(Settings.ACTIVES);
    if (actives > 0 && provider.load(method).inFlight() >= actives) {
      return true;
    }
    AdaptiveLimit limit = provider.everLate ? provider.load(method).limit() : null;
    return limit != null
        && settings.get(Settings.ADAPTIVE_LIMIT)
        && !limit.hasRoom(
            settings.get(Settings.TIMEOUT).toNanos(), provider.environment.clock().nanoTime());
  }

  /** Whether it is a provider that is set aside, to be called only as a last resort. */
  public static boolean isEjected(Invoker<?> invoker) {
    return invoker instanceof Provider<?> provider && provider.health.isEjected();
  }

  /** Whether it is a provider whose last attempt failed. */
  public static boolean hasJustFailed(Invoker<?> invoker) {
    return invoker instanceof Provider<?> provider && provider.health.failuresInARow > 0;
  }

  /** Whether it is not ejected, but would be if it had peers that throw less. */
  public boolean isSuspect() {
    return health.throwsOften && !health.isEjected();
  }

  /** Whether its recent calls show that it throws little. */
  public boolean isProvenWell() {
    return health.throwsSeldom && !health.isEjected();
  }

  /** Why it is ejected; empty if it is not. */
  public String ejectedBecause() {
    return health.isEjected() ? Text.printable(health.reason) : "";
  }

  /** The adaptive limits that are in force, by method. */
  public Map<String, Integer> limits() {
    return AdaptiveLimit.inForce(loads, Load::limit, environment.clock().nanoTime());
  }

  /** Whether any method is limited, or mostly answered too late. */
  boolean isStrained(long nowNanos) {
    return everLate
        && loads.values().stream()
            .map(Load::limit)
            .anyMatch(limit -> limit != null && limit.isStrained(nowNanos));
  }

  /** Whether it has had calls of late, as far as the ejector has seen. */
  boolean isInUse() {
    return loads.values().stream().anyMatch(load -> load.recent().calls() >= 1);
  }

  /** Like {@link #isAvailable}, but false if it has yet to connect on demand. */
  public boolean isConnected() {
    return binding.wire instanceof RemoteInvoker<T> remote ? remote.isConnected() : isAvailable();
  }

  /** Whether it has no connection only because it is outside the {@code subset}. */
  public boolean isStandby() {
    return binding.wire instanceof RemoteInvoker<T> remote && remote.isStandby();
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
    return CallStep.passOn(chain, invocation);
  }

  public Invoker<T> wire() {
    return binding.wire;
  }

  /** Null for a group or registry. */
  @Nullable SocketAddresses addresses() {
    return binding.addresses.get();
  }

  /** Remembers whether it took the attempt's method. */
  void noteRefusal(Invocation invocation, Refusal refusal, long nowNanos) {
    RefusedMethods refused = refusedMethods;
    if (refusal.holdsForTheMethod()) {
      // If two attempts race here, the loser's refusal is learnt again.
      refused = refused == null ? new RefusedMethods() : refused;
      refused.add(invocation, nowNanos);
      refusedMethods = refused;
    } else if (refused != null) {
      refused.remove(invocation);
    }
  }

  void attemptEnded(
      String method, boolean trial, Ejector.Verdict verdict, long startNanos, long nowNanos) {
    if (ejector != null) {
      ejector.attemptEnded(this, method, trial, verdict, startNanos, nowNanos);
    }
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
      load = new Load(this, method);
      var more = new HashMap<>(loads);
      more.put(method, load);
      loads = Map.copyOf(more);
    }
    return load;
  }

  @Override
  public Class<T> getInterface() {
    return binding.wire.getInterface();
  }

  @Override
  public URL getUrl() {
    return binding.urlWithSettings();
  }

  /** The object by which a bridge shows it, made on first use. */
  public Object view(Supplier<Object> first) {
    Object known = view;
    if (known != null) {
      return known;
    }
    synchronized (this) {
      if (view == null) {
        view = first.get();
      }
      return view;
    }
  }

  /** Whether its connection goes to this address. */
  public boolean isAt(InetSocketAddress address) {
    SocketAddresses ends = addresses();
    return ends != null && address.equals(ends.remote());
  }

  /** The URL that filters see. */
  public URL mergedUrl() {
    return chain.getUrl();
  }

  @Override
  public boolean isAvailable() {
    return binding.wire.isAvailable();
  }

  @Override
  public void destroy() {
    binding.wire.destroy();
  }

  @Override
  public String toString() {
    return name;
  }
}
