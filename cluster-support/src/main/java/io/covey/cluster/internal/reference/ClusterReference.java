package io.covey.cluster.internal.reference;

import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.context.ReferenceCounters;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.internal.layer.InFlightCalls;
import io.covey.rpc.Invoker;
import org.jspecify.annotations.Nullable;

/**
 * One reference: the chain that its calls go through, and everything that the chain owns.
 * Thread-safe.
 *
 * @param <T> the service interface
 */
public final class ClusterReference<T> {
  private final ReferenceContext<T> context;
  private final Invoker<T> chain;
  private final InFlightCalls calls;
  private final @Nullable SnapshotDirectory<T> directory;

  ClusterReference(
      ReferenceContext<T> context,
      Invoker<T> chain,
      InFlightCalls calls,
      @Nullable SnapshotDirectory<T> directory) {
    this.context = context;
    this.chain = chain;
    this.calls = calls;
    this.directory = directory;
  }

  /** Where a call enters. */
  public Invoker<T> invoker() {
    return chain;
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

  /** Lets go of the providers, the watches and the strategies. */
  public void close() {
    chain.destroy();
    context.retryPauses().close();
  }
}
