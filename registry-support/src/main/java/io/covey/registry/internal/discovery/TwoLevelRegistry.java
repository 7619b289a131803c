package io.covey.registry.internal.discovery;

import io.covey.registry.RegistryFactory;
import io.covey.registry.internal.Levels;
import io.covey.registry.internal.store.MetadataReport;
import io.covey.registry.internal.store.Registration;
import io.covey.registry.internal.store.RegistryStore;
import io.covey.registry.internal.store.StoredRegistry;
import io.covey.registry.internal.tracking.CompositeHandle;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.registry.internal.tracking.Subscription;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A registry on any {@link RegistryStore}, at the level of the interface and at that of the
 * application.
 */
public final class TwoLevelRegistry implements StoredRegistry {
  private final URL url;
  private final RegistryStore store;
  private final RegistryThread thread;
  private final Executor notifications;
  private final Revisions revisions;
  private final List<MetadataReport> reports = new CopyOnWriteArrayList<>();

  /** By application and address. Confined to the registry's thread. */
  private final Map<List<String>, OwnInstance> instances = new HashMap<>();

  /** The URL's {@link Levels} have been checked. */
  public TwoLevelRegistry(URL url, RegistryStore store, RegistryFactory.Context context) {
    this.url = url;
    this.store = store;
    this.thread = store.thread();
    this.notifications = context.notifications();
    this.reports.add(store);
    this.revisions = new Revisions(thread, reports, context);
  }

  @Override
  public RegistryStore store() {
    return store;
  }

  @Override
  public URL getUrl() {
    return url;
  }

  @Override
  public boolean isAvailable() {
    return store.isAvailable();
  }

  @Override
  public Handle register(URL entry) {
    var service = new Registration(entry);
    boolean isProvider =
        !entry.getProtocol().equals("consumer")
            && entry.getParameter("category", "providers").equals("providers");
    Levels levels = Levels.of(Levels.REGISTER_MODE, url, entry);
    if (!isProvider || service.application().isEmpty() || levels == Levels.INTERFACE) {
      return store.addEntry(service);
    }
    store.checkInterface(entry);
    store.checkApplication(service.application());
    var parts = new ArrayList<Handle>();
    // The interface-level entry is written first, so that consumers who look at both levels need
    // not fetch the metadata.
    if (levels == Levels.BOTH) {
      parts.add(store.addEntry(new Registration(entry)));
    }
    reports.forEach(report -> parts.add(report.addToMapping(new Registration(entry))));
    parts.add(
        thread.attach(
            service,
            () -> instanceOf(service).add(service),
            () -> instanceOf(service).remove(service)));
    return new CompositeHandle(parts);
  }

  private OwnInstance instanceOf(Registration service) {
    return instances.computeIfAbsent(
        List.of(service.application(), service.url().getAddress()),
        key ->
            new OwnInstance(
                store,
                reports,
                service,
                each -> Levels.of(Levels.REGISTER_MODE, url, each) == Levels.BOTH,
                () -> instances.remove(key)));
  }

  @Override
  public Handle watch(URL consumer, Category category, Consumer<List<URL>> listener) {
    store.checkInterface(consumer);
    String subject =
        "the " + category.name().toLowerCase(Locale.ROOT) + " of " + consumer.getServiceKey();
    Levels levels = Levels.of(Levels.MIGRATION, consumer, url);
    if (category == Category.PROVIDERS && levels != Levels.INTERFACE) {
      return search(
          consumer, levels, new Subscription<>(subject, all -> all, listener, notifications));
    }
    var matcher = new ServiceMatcher(consumer);
    Subscription<List<URL>> subscription =
        new Subscription<>(
            subject,
            all -> all.stream().filter(matcher::matches).toList(),
            listener,
            notifications);
    return store.watchEntries(consumer, category, subscription);
  }

  private Handle search(URL consumer, Levels levels, Subscription<List<URL>> subscription) {
    var search = new ProviderSearch(store, reports, revisions, consumer, levels, subscription);
    return thread.attach(
        subscription,
        search::start,
        () -> {
          search.stop();
          subscription.released.complete(null);
        });
  }

  @Override
  public Handle watchRule(String key, Consumer<Rule> listener) {
    return store.watchRule(
        key, new Subscription<>(store.placeOfRule(key), rule -> rule, listener, notifications));
  }

  @Override
  public Handle watchFile(@Nullable String application, String name, Consumer<Rule> listener) {
    return store.watchFile(
        application, name, new Subscription<>(name, file -> file, listener, notifications));
  }

  @Override
  public void alsoUse(MetadataReport report) {
    reports.add(report);
  }

  @Override
  public void close() {
    store.close();
  }
}
