package io.covey.cluster.internal.failback;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.strategy.BuiltInInvoker;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * {@code failback}: one attempt. After a failure the caller gets an empty result, and the call is
 * retried in the background. With {@code failback.store}, joining waits for the disk.
 */
final class FailbackCluster implements Cluster {
  private final OpenStores stores = new OpenStores();

  @Override
  public <T> Invoker<T> join(Directory<T> directory) {
    var joined = new Joined<>(directory, Journal.open(SnapshotDirectory.of(directory), stores));
    try {
      joined.queue.resume();
    } catch (RuntimeException e) {
      joined.destroy();
      throw e;
    }
    return joined;
  }

  /** The strategy of one directory. */
  private static final class Joined<T> extends BuiltInInvoker<T> {
    final FailbackQueue<T> queue;

    private Joined(Directory<T> directory, @Nullable Journal journal) {
      super(directory);
      queue = new FailbackQueue<>(this, journal);
    }

    @Override
    protected CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
      return queue.call(invocation);
    }

    @Override
    public List<Invoker<T>> candidates(
        Invocation invocation, @Nullable Predicate<Invoker<T>> test) {
      return candidatesAnywhere(invocation, test);
    }

    @Override
    public void destroy() {
      super.destroy();
      queue.close();
    }
  }
}
