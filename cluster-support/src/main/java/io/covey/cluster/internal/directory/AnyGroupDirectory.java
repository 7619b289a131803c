package io.covey.cluster.internal.directory;

import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * The groups of a reference with {@code group="*"}, sorted by name, as they come and go.
 *
 * @param <T> the service interface
 */
public final class AnyGroupDirectory<T> extends BranchDirectory<T> {
  private final Registry registry;
  private final Function<String, Entry<T>> newGroup;
  private final Registry.Handle watch;

  // Touched on the control executor only.
  private Map<String, Entry<T>> groups = Map.of();
  private boolean destroyed;

  /** Starts watching. */
  public AnyGroupDirectory(
      ReferenceContext<T> reference, Registry registry, Function<String, Entry<T>> newGroup) {
    super(reference, List.of());
    this.registry = registry;
    this.newGroup = newGroup;
    this.watch = registry.watch(reference.consumer(), Registry.Category.PROVIDERS, this::refresh);
  }

  private void refresh(List<URL> providers) {
    // An empty list changes nothing here: each group sees for itself that it has no provider.
    if (destroyed || providers.isEmpty()) {
      return;
    }
    var next = new TreeMap<String, Entry<T>>();
    for (URL provider : providers) {
      String name = provider.getParameter("group", "");
      if (!name.contains("*") && !name.contains(",")) {
        next.computeIfAbsent(
            name, key -> groups.containsKey(key) ? groups.get(key) : newGroup.apply(key));
      }
    }
    if (!next.keySet().equals(groups.keySet())) {
      replace(List.copyOf(next.values()));
      groups.forEach(
          (name, group) -> {
            if (!next.containsKey(name)) {
              group.branch().strategy().destroy();
            }
          });
      groups = next;
    }
  }

  @Override
  public CompletableFuture<Void> loaded() {
    return watch.established().thenCompose(listed -> super.loaded());
  }

  @Override
  public String whyEmpty() {
    return "the registry at " + registry.getUrl().getAddress() + " lists none in any group";
  }

  @Override
  public void destroy() {
    watch.cancel();
    environment()
        .control()
        .execute(
            () -> {
              destroyed = true;
              super.destroy();
            });
  }
}
