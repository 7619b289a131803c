package io.covey.zookeeper.internal.tree;

import io.covey.registry.Registry.Handle;
import io.covey.registry.internal.tracking.NodeListener;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.registry.internal.tracking.Tracker;
import io.covey.zookeeper.internal.connection.ZooKeeperConnection;
import java.time.Duration;
import java.util.function.Supplier;

/** Gives each {@link DesiredNode} a tracker, and audits them in turn in case an event was lost. */
final class Reconciler {
  /** So many nodes are audited each period, however many there are. */
  private static final int AUDITED_NODES = 5;

  private final ZooKeeperConnection connection;
  private final RegistryThread thread;
  private final Watches watches;

  Reconciler(ZooKeeperConnection connection, RegistryThread thread, Duration auditPeriod) {
    this.connection = connection;
    this.thread = thread;
    this.watches = new Watches(connection, thread);
    thread.repeat(this::audit, auditPeriod);
  }

  /**
   * Attaches the listener to the desired node of this kind and path. The first listener creates
   * that node.
   */
  <S, W extends DesiredNode<S>> Handle attach(
      Class<W> kind, String path, Supplier<W> node, NodeListener<S> listener) {
    return thread.attach(
        kind,
        path,
        () -> new NodeTracker<>(node.get(), path, connection, watches, thread),
        listener);
  }

  private void audit() {
    for (Tracker<?> tracker : thread.nextInTurn(AUDITED_NODES)) {
      thread.execute(((NodeTracker<?>) tracker)::audit);
    }
  }
}
