package io.covey.cluster.internal.provider;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.concurrent.Environment;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sets aside those of a directory's providers that are connected but unwell, and lets them back.
 * Thread-safe. It needs no timer: the calls that end drive it, and without calls nothing matters.
 *
 * <p>The way back is an echo, which risks no user's call on a provider that is frozen, and then a
 * single real call, which an echo cannot stand in for.
 */
public final class Ejector {
  private static final Logger log = LoggerFactory.getLogger(Ejector.class);
  private static final long SWEEP_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long LONGEST_NANOS = Duration.ofMinutes(5).toNanos();

  /** How long a trial waits for a call of the method that was at fault. */
  private static final long TRIAL_WAIT_NANOS = Duration.ofSeconds(10).toNanos();

  private final String service;
  private final LongAdder ejections;
  private final Environment environment;
  private final Supplier<Invocation> echo;
  private final AtomicLong sweptNanos;

  /**
   * Whether most providers are overloaded. Then only one that is not can be ejected for failing.
   */
  private volatile boolean fleetOverloaded;

  @GuardedBy("this")
  private final Set<Provider<?>> out = new LinkedHashSet<>();

  @GuardedBy("this")
  private List<? extends Provider<?>> providers = List.of();

  public Ejector(
      String service, Environment environment, Supplier<Invocation> echo, LongAdder ejections) {
    this.ejections = ejections;
    this.service = service;
    this.environment = environment;
    this.echo = echo;
    this.sweptNanos = new AtomicLong(environment.clock().nanoTime());
  }

  /** Takes the directory's new list. If it has shrunk, so does the number that may be out. */
  public synchronized void setProviders(List<? extends Provider<?>> listed) {
    providers = listed;
    if (!out.isEmpty()) {
      out.retainAll(new HashSet<>(listed));
      for (Provider<?> provider : List.copyOf(out)) {
        MethodSettings settings = provider.sharedSettings();
        if (out.size() > allowedOut(settings)) {
          readmit(provider, "too few others are left");
        }
      }
    }
  }

  /** Forgets what a provider did before it restarted. */
  public synchronized void restarted(Provider<?> provider) {
    provider.health.ejections = 0;
    if (out.contains(provider)) {
      readmit(provider, "it has restarted");
    }
  }

  /** What an attempt says about its provider. */
  enum Verdict {
    WELL,
    /** It answered with an undeclared exception, which may or may not be its fault. */
    THREW,
    UNWELL,
    /** It had no room. */
    OVERLOADED,
    /** It failed for a reason that is not the provider's. */
    UNKNOWN;

    boolean isAnswer() {
      return this == WELL || this == THREW;
    }
  }

  void attemptEnded(
      Provider<?> provider,
      String method,
      boolean trial,
      Verdict verdict,
      long startNanos,
      long now) {
    Health health = provider.health;
    if (verdict == Verdict.OVERLOADED) {
      health.overloaded = true;
    }
    if (trial) {
      trialEnded(provider, method, verdict, now - startNanos, now);
    } else if (verdict.isAnswer() && health.failuresInARow != 0) {
      health.failuresInARow = 0;
    } else if (!verdict.isAnswer() && verdict != Verdict.UNKNOWN && !fleetOverloaded) {
      MethodSettings settings = provider.settings(method);
      int limit = settings.get(Settings.EJECT_FAILURES);
      if (health.countFailure() >= limit && limit > 0 && !peersQueueToo(provider, method)) {
        eject(provider, settings, limit + " calls in a row failed", now);
      }
    }
    long swept = sweptNanos.get();
    if (now - swept >= SWEEP_NANOS && sweptNanos.compareAndSet(swept, now)) {
      environment.control().execute(() -> sweep(now - swept));
    }
  }

  private synchronized boolean peersQueueToo(Provider<?> provider, String method) {
    return SharedOverload.peersQueueToo(provider, method, providers);
  }

  private synchronized boolean eject(
      Provider<?> provider, MethodSettings settings, String reason, long now) {
    if (out.contains(provider)
        || out.size() >= allowedOut(settings)
        || !providers.contains(provider)) {
      return false;
    }
    Health health = provider.health;
    if (now - health.dueNanos > LONGEST_NANOS) {
      health.ejections = 0; // It has been well for long enough to be forgiven.
    }
    health.finding = null;
    health.reason = reason;
    out.add(provider);
    ejections.increment();
    long nanos = sendOut(provider, now);
    log.warn("Ejected {} from {} for {} ms: {}", provider, service, nanos / 1_000_000, reason);
    return true;
  }

  @GuardedBy("this")
  private int allowedOut(MethodSettings settings) {
    return settings.get(Settings.EJECT)
        ? providers.size() * settings.get(Settings.EJECT_MAX_PERCENT) / 100
        : 0;
  }

  /** It has failed a probe or a trial. One that came before its time does not add to that time. */
  private static void keepOut(Provider<?> provider, long now) {
    if (now - provider.health.dueNanos < 0) {
      provider.health.state = Health.State.OUT;
    } else {
      sendOut(provider, now);
    }
  }

  /** Returns for how long: twice as long as last time. */
  private static long sendOut(Provider<?> provider, long now) {
    Health health = provider.health;
    long first = provider.sharedSettings().get(Settings.EJECT_TIME).toNanos();
    long nanos =
        Math.max(first, Math.min(first << Math.min(health.ejections++, 10), LONGEST_NANOS));
    health.dueNanos = now + nanos;
    health.state = Health.State.OUT;
    return nanos;
  }

  @GuardedBy("this")
  private void readmit(Provider<?> provider, String reason) {
    out.remove(provider);
    provider.loads().values().forEach(load -> load.recent().forget(load));
    provider.health.failuresInARow = 0;
    provider.health.throwsOften = false;
    provider.health.state = Health.State.IN;
    log.info("{} is back in {}: {}", provider, service, reason);
  }

  private synchronized void trialEnded(
      Provider<?> provider, String method, Verdict verdict, long elapsed, long now) {
    Health health = provider.health;
    if (health.state != Health.State.ON_TRIAL) {
      return;
    }
    Outliers.Finding found = health.finding;
    boolean sameMethod = found != null && method.equals(found.method());
    boolean threwBefore = found != null && found.throwing();
    if (verdict == Verdict.UNKNOWN || (verdict == Verdict.OVERLOADED && fleetOverloaded)) {
      health.state = Health.State.ADMITTED;
    } else if (!verdict.isAnswer()
        || (sameMethod && threwBefore && verdict == Verdict.THREW)
        || (sameMethod && elapsed > requireNonNull(found).tooSlowNanos() && !fleetOverloaded)) {
      keepOut(provider, now);
    } else if (threwBefore && !sameMethod && now - health.dueNanos < TRIAL_WAIT_NANOS) {
      health.state = Health.State.ADMITTED; // Another method proves nothing.
    } else {
      readmit(provider, "it answered a call");
    }
  }

  private synchronized void sweep(long sinceLastNanos) {
    long now = environment.clock().nanoTime();
    var in = new ArrayList<Provider<?>>(providers);
    in.removeAll(out);
    List<Outliers.Finding> findings = Outliers.among(in, sinceLastNanos);
    for (Provider<?> provider : in) {
      provider.health.throwsOften = Outliers.throwsOften(provider);
      provider.health.throwsSeldom =
          !provider.health.throwsOften && Outliers.throwsSeldom(provider);
    }
    Set<Provider<?>> overloaded = SharedOverload.takeOverloaded(in, now);
    fleetOverloaded = overloaded.size() * 2L > in.stream().filter(Provider::isInUse).count();
    if (fleetOverloaded) {
      overloaded.forEach(
          each -> each.loads().values().forEach(load -> load.recent().excuseFailures()));
    }
    for (Provider<?> provider : List.copyOf(out)) {
      Health health = provider.health;
      // The others need every provider that can work, and this one may only have been overloaded.
      boolean needed = fleetOverloaded && !(health.finding != null && health.finding.throwing());
      if (!provider.isAvailable()) {
        health.dueNanos = now; // Whatever answers the next connection deserves a probe at once.
      } else if ((needed || now - health.dueNanos >= 0)
          && health.state == Health.State.OUT
          && !provider.isStandby()) {
        health.state = Health.State.PROBING;
        provider.probe(echo.get()).whenComplete((result, failure) -> probed(provider, failure));
      }
    }
    for (Outliers.Finding found : findings) {
      Provider<?> provider = found.provider();
      boolean excused =
          overloaded.contains(provider)
              && !found.throwing()
              && (fleetOverloaded || peersQueueToo(provider, found.method()));
      if (!excused && eject(provider, provider.settings(found.method()), found.reason(), now)) {
        provider.health.finding = found;
      }
    }
  }

  private synchronized void probed(Provider<?> provider, @Nullable Throwable failure) {
    if (provider.health.state != Health.State.PROBING) {
      return;
    }
    // A provider that turns the echo down for good, say for want of a permission, did answer.
    if (failure == null || RpcException.from(failure).getKind() == FailureKind.FUTILE) {
      provider.health.state = Health.State.ADMITTED;
    } else {
      keepOut(provider, environment.clock().nanoTime());
    }
  }
}
