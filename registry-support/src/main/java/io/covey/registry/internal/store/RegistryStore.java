package io.covey.registry.internal.store;

import io.covey.registry.Registry.Category;
import io.covey.registry.Registry.Handle;
import io.covey.registry.Registry.Rule;
import io.covey.registry.internal.tracking.NodeListener;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.rpc.URL;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one kind of registry provides: the lists and texts from which a {@link
 * io.covey.registry.Registry} is made. It keeps each up to date until its handle is cancelled.
 * Thread-safe; only {@link #close} blocks.
 */
public interface RegistryStore extends MetadataReport {
  RegistryThread thread();

  /** Whether it is connected now. */
  boolean isAvailable();

  /** Runs the task, which must not block, whenever {@link #isAvailable} may have turned false. */
  void whenUnavailable(Runnable task);

  /**
   * Throws {@link io.covey.rpc.ConfigurationException} if it cannot keep an interface of this name.
   */
  void checkInterface(URL service);

  /** The same for an application. */
  void checkApplication(String name);

  /** Lists a provider or a consumer at the interface level. */
  Handle addEntry(Registration entry);

  /** Lists an instance. Of several registrations for one address, the latest counts. */
  Handle addInstance(Registration instance);

  /**
   * Watches the entries that may concern the consumer. One that has not changed stays the same
   * object.
   */
  Handle watchEntries(URL consumer, Category category, NodeListener<List<URL>> listener);

  Handle watchInstances(String application, NodeListener<List<Instance>> listener);

  Handle watchRule(String key, NodeListener<Rule> listener);

  /** Where a rule is kept, for messages. */
  String placeOfRule(String key);

  /** See {@link StoredRegistry#watchFile}. */
  Handle watchFile(@Nullable String application, String name, NodeListener<Rule> listener);

  /** Whether an instance that an operator takes offline may just vanish from its list. */
  boolean hidesOfflineInstances();

  /**
   * Whether its lists hold them all the same at present, marked as disabled. Only for its thread.
   */
  boolean namesOfflineInstances();

  /**
   * Whether the configuration centre at this address is this store, and so needs no connection of
   * its own.
   */
  boolean isCenter(URL center);

  /** The same for a metadata report. */
  boolean isReport(URL report);

  RegistryAdmin admin();

  void close();
}
