package io.covey.registry.internal.store;

import io.covey.registry.Registry.Handle;
import io.covey.registry.Registry.Rule;
import io.covey.registry.internal.tracking.NodeListener;
import io.covey.rpc.URL;

/**
 * Where the application level keeps its texts: for each interface a mapping, which names the
 * applications that provide it, and for each revision its services. Thread-safe; never blocks.
 */
public interface MetadataReport {
  Handle watchMapping(URL service, NodeListener<Rule> listener);

  Handle watchRevision(String application, String revision, NodeListener<Rule> listener);

  /** The name is never removed, because other instances may rely on it. */
  Handle addToMapping(Registration service);

  /** Instances with the same services share a revision, which stays while any of them needs it. */
  Handle addRevision(Registration instance);
}
