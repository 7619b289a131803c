package io.covey.cluster.internal.reference;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.context.ReferenceCounters;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.concurrent.Teardown;
import io.covey.internal.layer.InFlightCalls;
import io.covey.rpc.Invoker;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One reference: the chain that its calls go through, and everything that the chain owns.
 * Thread-safe.
 *
 * @param <T> the service interface
 */
public final class ClusterReference<T> {
  /**
   * Most pending calls end by themselves once their connection closes, as their strategy sees fit.
   */
  private static final Duration LAST_CHANCE = Duration.ofSeconds(1);

  private final ReferenceContext<T> context;
  private final AdmissionLayer<T> admission;
  private final InFlightCalls calls = new InFlightCalls();
  private final Invoker<T> chain;
  private final @Nullable SnapshotDirectory<T> directory;
  private final CompletableFuture<@Nullable Void> closed = new CompletableFuture<>();

  @GuardedBy("this")
  private boolean released;

  /** Adds the outermost layers, which calls in process pass too. */
  ClusterReference(
      ReferenceSpec<T> spec,
      ReferenceContext<T> context,
      Invoker<T> call,
      @Nullable SnapshotDirectory<T> directory) {
    this.context = context;
    this.admission = new AdmissionLayer<>(call, context.environment());
    this.chain = calls.counting(spec.callTelemetry().apply(admission));
    this.directory = directory;
  }

  /** Where a call enters. */
  public Invoker<T> invoker() {
    return chain;
  }

  /** What the application's calls of this reference share. */
  public CallScope newScope() {
    ServiceDescriptor<T> service = context.service();
    return new CallScope(service, context.protocol().codec(service), admission::runCallback, null);
  }

  /** The root directory, or null if the reference only calls in process. */
  public @Nullable SnapshotDirectory<T> directory() {
    return directory;
  }

  public ReferenceCounters counters() {
    return context.counters();
  }

  public InFlightCalls calls() {
    return calls;
  }

  /**
   * Refuses new calls, and closes once the pending ones have ended, or after the limit. With none
   * pending, it has closed when this returns.
   *
   * @return completes once it has closed
   */
  public CompletableFuture<?> closeWhenIdle(Duration limit) {
    admission.refuseNewCalls();
    if (calls.inFlight() == 0) {
      close();
    } else {
      Environment environment = context.environment();
      // Closing may wait for the disk, which neither a timer nor a call's thread should.
      Runnable close = () -> environment.blocking().execute(this::close);
      closed.thenRun(environment.clock().schedule(close, limit)::cancel);
      calls.whenIdle(close);
    }
    return closed;
  }

  /** Lets go of the providers, the watches and the strategies now. Idempotent. */
  public synchronized void close() {
    if (released) {
      return;
    }
    released = true;
    admission.refuseNewCalls();
    Teardown.step("Closing the reference to " + context.consumer().getServiceKey(), chain::destroy);
    context.retryPauses().close();
    context.routers().close();
    if (calls.inFlight() > 0) {
      calls.whenIdle(
          context.environment().clock().schedule(admission::failPending, LAST_CHANCE)::cancel);
    }
    closed.complete(null);
  }
}
