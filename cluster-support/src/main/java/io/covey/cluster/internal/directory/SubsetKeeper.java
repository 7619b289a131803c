package io.covey.cluster.internal.directory;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a directory connected to the {@link Subset} of its plain calls, whether or not there are
 * any, and closes connections that other calls have stopped using. Thread-safe.
 *
 * @param <T> the service interface
 */
final class SubsetKeeper<T> {
  private static final Duration PERIOD = Duration.ofSeconds(5);
  private static final long IDLE_NANOS = Duration.ofSeconds(10).toNanos();

  private final ReferenceContext<T> reference;
  private final Subset<T> subset;
  private final Supplier<DirectorySnapshot<T>> snapshots;
  private final AtomicBoolean connectDue = new AtomicBoolean();
  private final Set<RemoteInvoker<T>> awaited = ConcurrentHashMap.newKeySet();

  @GuardedBy("this")
  private Clock.@Nullable Timer timer;

  @GuardedBy("this")
  private boolean stopped;

  SubsetKeeper(ReferenceContext<T> reference, int size, Supplier<DirectorySnapshot<T>> snapshots) {
    this.reference = reference;
    this.subset = new Subset<>(size, reference.subsetSeed(), reference.environment().clock());
    this.snapshots = snapshots;
  }

  /** Broadcast has to reach all, and a hash ring has to be the same for every consumer. */
  ProviderList<T> narrow(ProviderList<T> routed, Invocation invocation, ServiceSettings settings) {
    MethodSettings own = settings.of(invocation.getMethodName());
    boolean needsAll = own.hashesArguments() || own.get(Settings.CLUSTER).equals("broadcast");
    return needsAll ? routed : subset.of(routed, invocation);
  }

  ProviderList<T> standIn(
      ProviderList<T> routed, Invocation invocation, Predicate<Invoker<T>> test) {
    return subset.standIn(routed, invocation, test);
  }

  /** Connects to the members of the latest list, and to the next in line if one fails. */
  void connect() {
    DirectorySnapshot<T> snapshot = snapshots.get();
    for (MethodDescriptor method : sampleMethods()) {
      Invocation sample = reference.sampleCall(method);
      ProviderList<T> routed = snapshot.routers().routeSample(snapshot.providers(), sample);
      // With only tagged providers, say, start-up still wants to see one connected.
      subset
          .of(routed.isEmpty() ? snapshot.providers() : routed, sample)
          .providers()
          .forEach(this::replaceIfItFails);
    }
    sweepLater();
  }

  private List<MethodDescriptor> sampleMethods() {
    var methods = List.copyOf(reference.service().methods());
    return methods.isEmpty() ? List.of(MethodDescriptor.ECHO) : methods;
  }

  private void replaceIfItFails(Provider<T> member) {
    if (member.wire() instanceof RemoteInvoker<T> wire
        && member.isAvailable()
        && !member.isConnected()
        && awaited.add(wire)) {
      wire.firstConnect()
          .whenComplete(
              (connected, failure) -> {
                if (failure != null && connectDue.compareAndSet(false, true)) {
                  reference
                      .environment()
                      .control()
                      .execute(
                          () -> {
                            connectDue.set(false);
                            connect();
                          });
                }
              });
    }
  }

  private synchronized void sweepLater() {
    if (timer == null && !stopped) {
      Environment environment = reference.environment();
      timer =
          environment.clock().schedule(() -> environment.control().execute(this::sweep), PERIOD);
    }
  }

  private void sweep() {
    synchronized (this) {
      timer = null;
    }
    awaited.clear();
    connect();
    long idleSince = reference.environment().clock().nanoTime() - IDLE_NANOS;
    for (Provider<T> provider : snapshots.get().providers().providers()) {
      if (provider.wire() instanceof OnDemandWire<T> wire && provider.inFlight() == 0) {
        wire.closeIfUnwantedSince(idleSince);
      }
    }
  }

  synchronized void stop() {
    stopped = true;
    if (timer != null) {
      timer.cancel();
    }
  }
}
