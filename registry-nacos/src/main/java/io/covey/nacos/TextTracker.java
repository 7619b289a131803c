package io.covey.nacos;

import com.alibaba.nacos.api.config.listener.Listener;
import com.alibaba.nacos.api.exception.NacosException;
import org.jspecify.annotations.Nullable;

/**
 * Follows one text of the config store.
 *
 * @param <S> the state that is reported to its listeners
 */
abstract class TextTracker<S> extends NacosTracker<S> {
  final String group;
  final String dataId;
  private final Listener listener = NacosClients.listener(this::changed);
  private boolean listening;

  TextTracker(NacosConnection connection, String group, String dataId) {
    super(connection);
    this.group = group;
    this.dataId = dataId;
  }

  /** Null if there is none. */
  final @Nullable String read() throws NacosException {
    String text = clients.read(group, dataId, listener);
    listening = true;
    return text;
  }

  final String place() {
    return connection.placeOf(group, dataId);
  }

  @Override
  protected final void discarded() {
    if (listening) {
      clients.stopListening(group, dataId, listener);
    }
  }
}
