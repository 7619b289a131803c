package io.covey.registry.internal.store;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Optional;

/**
 * An operator's view of a registry. Every method blocks, and throws {@link ConfigurationException}
 * if the registry is unreachable or refuses. Reading creates no node. Thread-safe.
 */
public interface RegistryAdmin {
  /** A registry that has this view. One that saves its lists does not. */
  interface Source {
    RegistryAdmin admin();
  }

  /** The interfaces that are, or once were, provided at either level; sorted. */
  List<String> interfaces();

  /** The consumers of an interface that have registered. */
  List<URL> consumers(String interfaceName);

  /** The names of the nodes where rules are kept, not all of which are rules; sorted. */
  List<String> ruleKeys();

  /** Empty if there is no such node. */
  Optional<byte[]> readRule(String key);

  void writeRule(String key, String text);

  /** Returns false if there is no such node. */
  boolean deleteRule(String key);
}
