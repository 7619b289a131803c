package io.covey.internal.bridge;

import io.covey.cluster.Router;

/** A router that a {@link Bridge} has made for one reference. Its text names it in messages. */
public interface ReferenceRouter extends Router {
  /** The reference has been closed. */
  void close();
}
