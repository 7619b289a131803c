package io.covey.cluster.internal.branch;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.directory.OtherVersions;
import io.covey.cluster.internal.directory.RegistryDirectory;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.concurrent.Teardown;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The groups of a reference with {@code group="*"}, sorted by name, as they come and go.
 *
 * @param <T> the service interface
 */
final class AnyGroupDirectory<T> extends BranchDirectory<T> {
  private static final Logger log = LoggerFactory.getLogger(AnyGroupDirectory.class);

  /** A group that has gone may only be restarting, with failback calls waiting for it. */
  private static final int MAX_ABSENT_GROUPS = 16;

  private static final long STORE_WAIT_SECONDS = 5;

  private final Registry registry;
  private final Function<String, Entry<T>> newGroup;
  private final Registry.Handle watch;
  private final OtherVersions otherVersions;

  @GuardedBy("this")
  private final Map<String, Entry<T>> absent = new LinkedHashMap<>();

  @GuardedBy("this")
  private Map<String, Entry<T>> groups = Map.of();

  @GuardedBy("this")
  private boolean destroyed;

  /**
   * Opening and closing a group may wait for the failback store, which the control thread must not.
   */
  @GuardedBy("this")
  private CompletableFuture<?> storeWork = CompletableFuture.completedFuture(null);

  /** Starts watching. */
  AnyGroupDirectory(
      ReferenceContext<T> reference, Registry registry, Function<String, Entry<T>> newGroup) {
    super(reference, List.of(), "mergeable");
    this.registry = registry;
    this.newGroup = newGroup;
    this.otherVersions = new OtherVersions(reference.consumer(), registry, environment());
    if (Settings.failbackFolder(reference.consumer()).isPresent()) {
      // Calls that were stored while there was no group at all belong to this one.
      absent.put("*", open("*"));
    }
    this.watch = registry.watch(reference.consumer(), Registry.Category.PROVIDERS, this::refresh);
  }

  private synchronized void refresh(List<URL> providers) {
    var names = new TreeSet<String>();
    providers.forEach(provider -> names.add(provider.getParameter("group", "")));
    names.removeIf(name -> name.contains("*") || name.contains(","));
    if (names.isEmpty()) {
      // Some strategy has to say what having no provider means: the last groups', else one for all.
      names.addAll(groups.isEmpty() ? Set.of("*") : groups.keySet());
    }
    if (destroyed || names.equals(groups.keySet())) {
      return;
    }
    absent.putAll(groups);
    groups = new TreeMap<>();
    for (String name : names) {
      Entry<T> known = absent.remove(name);
      groups.put(name, known == null ? open(name) : known);
    }
    replace(List.copyOf(groups.values()));
    forgetAbsentBeyond(MAX_ABSENT_GROUPS);
  }

  private synchronized Entry<T> open(String name) {
    Entry<T> group = newGroup.apply(name);
    adopt(group.branch());
    inTurn(
        () -> {
          try {
            group.branch().resumeFailback();
          } catch (ConfigurationException e) {
            // At start-up, Branch.start meets the same failure and throws it.
            log.warn("Failback cannot resume for {}: {}", group.name(), e.getMessage());
          }
        });
    return group;
  }

  @GuardedBy("this")
  private void forgetAbsentBeyond(int kept) {
    for (Iterator<Entry<T>> oldest = absent.values().iterator();
        absent.size() > kept;
        oldest.remove()) {
      inTurn(oldest.next().branch().strategy()::destroy);
    }
  }

  @GuardedBy("this")
  private void inTurn(Runnable work) {
    storeWork =
        storeWork.thenRunAsync(
            () -> Teardown.step("Opening or closing a group", work), environment().blocking());
  }

  @Override
  public CompletableFuture<Void> loaded() {
    return watch.established().thenCompose(listed -> super.loaded());
  }

  @Override
  public String whyEmpty() {
    return RegistryDirectory.describe(registry) + " lists none in any group" + otherVersions.hint();
  }

  @Override
  public CompletableFuture<Boolean> findOtherVersions() {
    return otherVersions.lookUp();
  }

  @Override
  public void destroy() {
    watch.cancel();
    otherVersions.close();
    CompletableFuture<?> closed;
    synchronized (this) {
      destroyed = true;
      forgetAbsentBeyond(0);
      inTurn(super::destroy);
      closed = storeWork;
    }
    // So that another reference finds the store's folder free.
    try {
      closed.get(STORE_WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      log.warn("The groups of {} have not closed yet", getUrl().getServiceKey(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
