package io.covey.cluster.internal.directory;

import io.covey.cluster.internal.router.RouterChain;
import io.covey.registry.Registry;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The providers that one registry lists for a reference. Changes are digested one at a time on the
 * control executor, which alone touches the fields that are not volatile.
 *
 * @param <T> the service interface
 */
public final class RegistryDirectory<T> extends SnapshotDirectory<T> {
  private static final Logger log = LoggerFactory.getLogger(RegistryDirectory.class);

  private final Registry registry;
  private final Roster<T> roster;
  private final Registry.Handle watch;

  private volatile boolean destroyed;
  private volatile List<CompletableFuture<Void>> firstConnects = List.of();
  private volatile String whyEmpty = "has not answered yet";

  /** Starts watching. */
  public RegistryDirectory(ReferenceContext<T> reference, Registry registry) {
    super(reference);
    this.registry = registry;
    this.roster = new Roster<>(reference);
    this.watch = registry.watch(reference.consumer(), Registry.Category.PROVIDERS, this::refresh);
  }

  private void refresh(List<URL> listed) {
    if (destroyed) {
      return;
    }
    List<URL> usable = listed.stream().filter(RegistryDirectory::isUsable).toList();
    Roster.Update<T> update = roster.update(usable, url -> Map.of());
    whyEmpty =
        listed.isEmpty()
            ? "lists none"
            : roster
                .firstUnusable()
                .map(reason -> "lists none that can be called (" + reason + ")")
                .orElse("lists " + listed.size() + ", all disabled or not dubbo://");
    firstConnects = roster.firstConnects();
    boolean changed = !update.providers().equals(getAllInvokers().providers());
    publish(
        update.providers(),
        new RouterChain(reference.extensionSteps()),
        roster.callSettings(Map.of()));
    update.retired().forEach(Invoker::destroy);
    if (changed) {
      log.info("Providers of {}: [{}]", reference.consumer().getServiceKey(), getAllInvokers());
    }
  }

  private static boolean isUsable(URL url) {
    return url.getProtocol().equals("dubbo")
        && !"false".equalsIgnoreCase(url.getParameter("enabled"))
        && !"true".equalsIgnoreCase(url.getParameter("disabled"));
  }

  @Override
  public CompletableFuture<Void> loaded() {
    return watch.established();
  }

  @Override
  public List<CompletableFuture<Void>> firstConnects() {
    return firstConnects;
  }

  @Override
  public String whyEmpty() {
    URL url = registry.getUrl();
    return "the registry at " + url.getAddress() + " " + whyEmpty;
  }

  @Override
  public void destroy() {
    destroyed = true;
    watch.cancel();
    environment().control().execute(() -> getAllInvokers().forEach(Invoker::destroy));
  }
}
