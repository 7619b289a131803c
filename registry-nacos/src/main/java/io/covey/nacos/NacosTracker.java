package io.covey.nacos;

import com.alibaba.nacos.api.exception.NacosException;
import io.covey.registry.internal.tracking.Tracker;
import io.covey.rpc.ConfigurationException;
import org.jspecify.annotations.Nullable;

/**
 * Something that is written or watched in Nacos. It tells a refusal from trouble with the
 * connection, for which the client has the same error code.
 *
 * @param <S> the state that is reported to its listeners
 */
abstract class NacosTracker<S> extends Tracker<S> {
  /** A request that fails this often while others are answered is not just unlucky. */
  private static final int PATIENCE = 3;

  final NacosConnection connection;
  final NacosClients clients;
  private int unexplainedFailures;

  NacosTracker(NacosConnection connection) {
    super(connection.thread());
    this.connection = connection;
    this.clients = connection.clients();
  }

  /** Completes "Nacos refuses to ...", without secrets. */
  abstract String action();

  /** See {@link #reconcile}. */
  abstract @Nullable S request() throws NacosException;

  @Override
  protected final @Nullable S reconcile() throws NacosException {
    S found = request();
    unexplainedFailures = 0;
    return found;
  }

  @Override
  protected final boolean isConnected() {
    return connection.isConnected();
  }

  /** For the client's threads. */
  final void changed() {
    connection.thread().execute(this::checkSoon);
  }

  @Override
  protected final @Nullable ConfigurationException refusal(Exception failure) {
    if (failure instanceof ConfigurationException ours) {
      return new ConfigurationException(
          "Cannot " + action() + " in " + connection + ": " + ours.getMessage());
    }
    if (!(failure instanceof NacosException answer)) {
      return new ConfigurationException(
          "Cannot " + action() + " in " + connection + ": " + failure, failure);
    }
    boolean refused =
        NacosConnection.isUnauthorized(answer)
            || isInvalid(answer)
            || (connection.stillAnswers() && ++unexplainedFailures >= PATIENCE);
    return refused ? connection.refusal(action(), answer) : null;
  }

  static boolean isInvalid(NacosException failure) {
    return failure.getErrCode() == NacosException.INVALID_PARAM
        || failure.getErrCode() == NacosException.CLIENT_INVALID_PARAM;
  }
}
