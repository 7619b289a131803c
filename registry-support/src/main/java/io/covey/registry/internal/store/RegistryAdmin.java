package io.covey.registry.internal.store;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An operator's view of a registry. Every method blocks, and throws {@link ConfigurationException}
 * if the registry is unreachable or refuses. Reading creates nothing. Thread-safe.
 */
public interface RegistryAdmin {
  /** The interfaces that are, or once were, provided at either level; sorted. */
  List<String> interfaces();

  /** The consumers of an interface that have registered. */
  List<URL> consumers(String interfaceName);

  /** The keys of the texts that are kept where rules are, not all of which are rules; sorted. */
  List<String> ruleKeys();

  /** Empty if there is no such rule. */
  Optional<byte[]> readRule(String key);

  /**
   * Changes a rule only if it still is as it was read. Returns false if it is not.
   *
   * @param expected what {@link #readRule} returned
   * @param text null deletes the rule
   */
  boolean replaceRule(String key, Optional<byte[]> expected, @Nullable String text);

  /** Returns false if there is no such rule. */
  boolean deleteRule(String key);
}
