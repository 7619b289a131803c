package io.covey.registry.internal.store;

import io.covey.registry.Registry;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What Covey's own registries can do beyond the public contract. Thread-safe. */
public interface StoredRegistry extends Registry {
  RegistryStore store();

  /**
   * Watches a file of start-up properties.
   *
   * @param application whose file it is; null for the one that all share
   */
  Handle watchFile(@Nullable String application, String name, Consumer<Rule> listener);

  /**
   * Has it write mappings and revisions there too, and read them from both. Comes before any use.
   */
  void alsoUse(MetadataReport report);
}
