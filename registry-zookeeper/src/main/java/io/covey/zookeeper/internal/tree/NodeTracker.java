package io.covey.zookeeper.internal.tree;

import io.covey.registry.internal.tracking.NodeListener;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.registry.internal.tracking.Tracker;
import io.covey.rpc.ConfigurationException;
import io.covey.zookeeper.internal.connection.Ensemble;
import io.covey.zookeeper.internal.connection.ServerProbe;
import io.covey.zookeeper.internal.connection.ZooKeeperConnection;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Watcher;
import org.jspecify.annotations.Nullable;

/**
 * Runs one desired node on the connection, sets its watches, and explains ZooKeeper's refusals.
 *
 * @param <S> the node's state
 */
final class NodeTracker<S> extends Tracker<S> implements DesiredNode.Upkeep, Watches.Owner {
  private final DesiredNode<S> node;
  private final ZooKeeperConnection connection;
  private final Watches watches;
  private final OversizedReply oversized;
  private final Set<String> watched = new HashSet<>();

  NodeTracker(
      DesiredNode<S> node,
      String path,
      ZooKeeperConnection connection,
      Watches watches,
      RegistryThread thread) {
    super(thread);
    this.node = node;
    this.connection = connection;
    this.watches = watches;
    this.oversized = new OversizedReply(path, connection.maxReplyBytes());
  }

  @Override
  protected boolean isConnected() {
    return connection.isConnected();
  }

  @Override
  protected boolean updateListeners(Collection<NodeListener<S>> current) {
    return node.updateListeners(current);
  }

  /** The application may have changed the node just now, as by exporting what it now references. */
  @Override
  protected void beforeSharing() {
    if (node.isReadAfreshForNewListeners()) {
      cancelNextCheck();
      audit();
    }
  }

  void audit() {
    checkUnless(() -> connection.ask(() -> node.isUnchanged(connection.client())));
  }

  @Override
  public Watcher watcherOf(String path) {
    watched.add(path);
    watches.add(path, this);
    return watches;
  }

  @Override
  public void unwatch(String path, boolean deleted) {
    watched.remove(path);
    watches.remove(path, this, deleted);
  }

  @Override
  public void changed(String path) {
    node.changed(path);
    checkSoon();
  }

  @Override
  protected @Nullable S reconcile() throws Exception {
    S found =
        connection.<@Nullable S>ask(
            () -> {
              oversized.beforeReading(connection.client());
              return node.reconcile(connection.client(), this);
            });
    oversized.read();
    return found;
  }

  @Override
  protected boolean hasWritten() {
    return node.hasWritten();
  }

  @Override
  protected void withdraw() throws Exception {
    connection.ask(
        () -> {
          node.withdraw(connection.client());
          return true;
        });
  }

  @Override
  protected void discarded() {
    watched.forEach(path -> watches.remove(path, this, false));
  }

  /** Reading a node that is too large ends the connection. */
  @Override
  protected boolean isTriedSeldom() {
    return oversized.explanation() != null;
  }

  @Override
  protected boolean isRestoredFirst() {
    return node instanceof StoredRevision;
  }

  @Override
  protected @Nullable ConfigurationException refusal(Exception failure) {
    if (failure instanceof ConfigurationException ours) {
      return cannot(ours.getMessage());
    }
    Ensemble ensemble = connection.ensemble();
    String refuses = ensemble + " refuses to " + node.action() + ": ";
    if (!(failure instanceof KeeperException answer)) {
      return new ConfigurationException(refuses + failure, failure);
    }
    if (answer.code() == Code.CONNECTIONLOSS) {
      oversized.connectionLost();
      String tooLarge = oversized.explanation();
      return tooLarge == null ? null : cannot(tooLarge);
    }
    // Not kept as the cause: its message has the node's path, which may hold a token.
    return ZooKeeperConnection.isConnectionTrouble(answer.code())
        ? null
        : new ConfigurationException(
            refuses
                + switch (answer.code()) {
                  case NOAUTH -> ensemble.whyUnauthorized();
                  case UNIMPLEMENTED ->
                      "it does not know the request; " + ServerProbe.NEEDED_VERSION;
                  default -> answer.code().toString();
                });
  }

  private ConfigurationException cannot(@Nullable String reason) {
    return new ConfigurationException("Cannot " + node.action() + ": " + reason);
  }
}
