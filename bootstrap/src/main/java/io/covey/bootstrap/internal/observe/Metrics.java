package io.covey.bootstrap.internal.observe;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.context.ReferenceCounters;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.service.ServiceLimits;
import io.covey.internal.call.Futures;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.layer.Layer;
import io.covey.internal.protocol.Server;
import io.covey.registry.Registry;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;

/** Micrometer's meters. No label holds a provider's address, or other text that a peer chooses. */
public final class Metrics implements Observer {
  private final MeterRegistry registry;
  private final Tags common;

  @GuardedBy("this")
  private final Map<Series, Sum> sums = new HashMap<>();

  @GuardedBy("this")
  private final Map<Series, Meter> polled = new HashMap<>();

  private record Series(String name, Tags tags) {}

  private record Ending(String method, Outcome outcome) {}

  /** Two references to one service have the same labels, so a meter adds up its sources. */
  private static final class Sum {
    final Map<Object, LongSupplier> bySource = new ConcurrentHashMap<>();

    /** What closed sources had counted, so that a counter never goes down. */
    @GuardedBy("this")
    private long closed;

    synchronized void remove(Object source, boolean keepItsCount) {
      LongSupplier last = bySource.remove(source);
      closed += last != null && keepItsCount ? last.getAsLong() : 0;
    }

    synchronized double value() {
      return (double)
          (closed + bySource.values().stream().mapToLong(LongSupplier::getAsLong).sum());
    }
  }

  public Metrics(MeterRegistry registry, String application) {
    this.registry = registry;
    this.common = Tags.of("application", application);
  }

  @Override
  public <T> UnaryOperator<Invoker<T>> layer(
      Stage stage, ServiceDescriptor<T> service, String key) {
    String name =
        switch (stage) {
          case CALL -> "covey.consumer.calls";
          case ATTEMPT -> "covey.consumer.attempts";
          case REQUEST -> "covey.provider.requests";
        };
    var methods = new MethodLabels(service);
    var timers = new ConcurrentHashMap<Ending, Timer>();
    Function<Ending, Timer> newTimer =
        ending ->
            registry.timer(
                name,
                common.and(
                    "service",
                    key,
                    "method",
                    ending.method(),
                    "outcome",
                    ending.outcome().label()));
    return invoker ->
        new Layer<T>(invoker) {
          @Override
          public CompletableFuture<Result> invokeAsync(Invocation invocation) {
            Timer.Sample sample = Timer.start(registry);
            return Observer.recorded(
                Futures.invoke(next, invocation),
                (result, failure) -> {
                  var ending = new Ending(methods.of(invocation), Outcome.of(result, failure));
                  sample.stop(timers.computeIfAbsent(ending, newTimer));
                },
                Runnable::run);
          }
        };
  }

  @Override
  public void watchRegistry(Registry source) {
    Tags tags = Tags.of("registry", source.getUrl().getAddress());
    gauge("covey.registry.connected", tags, source, () -> source.isAvailable() ? 1 : 0);
  }

  @Override
  public void watchPort(Server server) {
    for (Server.PoolUse pool : server.pools()) {
      Tags tags = Tags.of("port", String.valueOf(server.port()), "pool", pool.name());
      Function<ToLongFunction<Server.PoolUse>, LongSupplier> live =
          figure ->
              () ->
                  server.pools().stream()
                      .filter(now -> now.name().equals(pool.name()))
                      .mapToLong(figure)
                      .sum();
      gauge("covey.pool.threads", tags, server, live.apply(Server.PoolUse::threads));
      gauge("covey.pool.busy", tags, server, live.apply(Server.PoolUse::busy));
      gauge("covey.pool.queued", tags, server, live.apply(Server.PoolUse::queued));
      counter("covey.pool.refused", tags, server, live.apply(Server.PoolUse::refused));
    }
  }

  @Override
  public void watchService(String key, LongSupplier callsInFlight, ServiceLimits limits) {
    Tags tags = Tags.of("service", key);
    gauge("covey.provider.in.flight", tags, limits, callsInFlight);
    gauge("covey.provider.limited", tags, limits, () -> limits.inForce().size());
    counter("covey.provider.shed", tags, limits, limits::shed);
  }

  @Override
  public void watchReference(LiveReference reference) {
    Tags tags = Tags.of("service", reference.key());
    ReferenceCounters counters = reference.reference().counters();
    gauge("covey.consumer.in.flight", tags, counters, reference.reference().calls()::inFlight);
    counter("covey.consumer.retries.denied", tags, counters, counters.retriesDenied::sum);
    counter("covey.consumer.hedges", tags, counters, counters.hedges::sum);
    counter("covey.consumer.ejections", tags, counters, counters.ejections::sum);
    counter("covey.consumer.shed", tags, counters, counters.attemptsShed::sum);
    counter("covey.consumer.retries.exception", tags, counters, counters.exceptionRetries::sum);
    gauge(
        "covey.consumer.limited",
        tags,
        counters,
        () -> reference.countProviders(provider -> !provider.limits().isEmpty()));
    gauge("covey.failback.waiting", tags, counters, counters.failbackWaiting::get);
    counter("covey.failback.drops", tags, counters, counters.failbackDrops::sum);
    counter("covey.failback.dead.letters", tags, counters, counters.failbackDeadLetters::sum);
    for (String state : List.of("healthy", "ejected", "disconnected", "standby")) {
      gauge(
          "covey.consumer.providers",
          tags.and("state", state),
          counters,
          () -> reference.countProviders(provider -> stateOf(provider).equals(state)));
    }
  }

  /** A meter goes with the last of its sources. */
  @Override
  public synchronized void forgetReference(LiveReference reference) {
    for (Series series : List.copyOf(sums.keySet())) {
      Sum sum = requireNonNull(sums.get(series));
      sum.remove(reference.reference().counters(), polled.get(series) instanceof FunctionCounter);
      if (sum.bySource.isEmpty()) {
        sums.remove(series);
        registry.remove(requireNonNull(polled.remove(series)));
      }
    }
  }

  private static String stateOf(Provider<?> provider) {
    if (!provider.isConnected()) {
      return provider.isStandby() ? "standby" : "disconnected";
    }
    return Provider.isEjected(provider) ? "ejected" : "healthy";
  }

  private void gauge(String name, Tags tags, Object source, LongSupplier value) {
    add(
        new Series(name, tags),
        source,
        value,
        sum -> Gauge.builder(name, sum, Sum::value).tags(common.and(tags)).register(registry));
  }

  private void counter(String name, Tags tags, Object source, LongSupplier value) {
    add(
        new Series(name, tags),
        source,
        value,
        sum ->
            FunctionCounter.builder(name, sum, Sum::value)
                .tags(common.and(tags))
                .register(registry));
  }

  private synchronized void add(
      Series series, Object source, LongSupplier value, Function<Sum, Meter> register) {
    Sum sum = sums.computeIfAbsent(series, unused -> new Sum());
    if (sum.bySource.isEmpty()) {
      polled.put(series, register.apply(sum));
    }
    sum.bySource.put(source, value);
  }

  @Override
  public synchronized void close() {
    polled.values().forEach(registry::remove);
    polled.clear();
    sums.clear();
  }
}
