package io.covey.zookeeper.internal.tree;

import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;

/**
 * Finds out that a node is too large to read. ZooKeeper's client tells that only by dropping its
 * connection, so the signs are that this happens each time, and that the node is large.
 */
final class OversizedReply {
  private static final int LOSSES = 3;
  private static final long LONG_NAME_BYTES = 4096;

  private final String path;
  private final int limit;

  private int losses;
  private @Nullable Stat size;

  OversizedReply(String path, int limit) {
    this.path = path;
    this.limit = limit;
  }

  void beforeReading(CuratorFramework client) throws Exception {
    size = null;
    if (losses > 0) {
      size = client.checkExists().forPath(path);
    }
  }

  void read() {
    losses = 0;
  }

  void connectionLost() {
    losses++;
  }

  /** Null unless the node seems to be too large. */
  @Nullable String explanation() {
    if (losses < LOSSES
        || size == null
        || size.getNumChildren() * LONG_NAME_BYTES + size.getDataLength()
            < limit - LONG_NAME_BYTES) {
      return null;
    }
    return ("the connection drops each time, so the reply (%d entries, %d bytes of data) seems to exceed"
            + " jute.maxbuffer=%d; raise that system property")
        .formatted(size.getNumChildren(), size.getDataLength(), limit);
  }
}
