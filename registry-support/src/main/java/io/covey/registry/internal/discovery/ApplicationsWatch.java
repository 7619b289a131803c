package io.covey.registry.internal.discovery;

import io.covey.internal.text.Text;
import io.covey.registry.Registry.Handle;
import io.covey.registry.Registry.Rule;
import io.covey.registry.internal.Levels;
import io.covey.registry.internal.store.Instance;
import io.covey.registry.internal.store.MetadataReport;
import io.covey.registry.internal.store.RegistryStore;
import io.covey.registry.internal.tracking.InternalWatch;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches the instances of the applications that provide an interface. The consumer's {@code
 * provided.by} names those applications; without it, the interface's mapping does. Confined to the
 * registry's thread.
 */
final class ApplicationsWatch {
  private static final Logger log = LoggerFactory.getLogger(ApplicationsWatch.class);

  private final RegistryStore store;
  private final List<MetadataReport> reports;
  private final Runnable onChange;
  private final Consumer<ConfigurationException> onRefusal;
  private final Map<String, Handle> watches = new HashMap<>();
  private final Map<String, List<Instance>> instances = new TreeMap<>();
  private final List<Handle> mappingWatches = new ArrayList<>();
  private final Map<MetadataReport, List<String>> mappings = new LinkedHashMap<>();

  /** If a read is refused, {@code onRefusal} is told, and what was to be read counts as empty. */
  ApplicationsWatch(
      RegistryStore store,
      List<MetadataReport> reports,
      Runnable onChange,
      Consumer<ConfigurationException> onRefusal) {
    this.store = store;
    this.reports = reports;
    this.onChange = onChange;
    this.onRefusal = onRefusal;
  }

  void start(URL consumer) {
    List<String> providedBy = Levels.providedBy(consumer);
    if (!providedBy.isEmpty()) {
      follow(providedBy);
      return;
    }
    for (MetadataReport report : reports) {
      InternalWatch<Rule> observer =
          observer(mapping -> onMapping(report, mapping), new Rule("", null));
      mappingWatches.add(report.watchMapping(consumer, observer));
    }
  }

  private void onMapping(MetadataReport report, Rule mapping) {
    // As in Dubbo, a deletion is ignored: a running Dubbo provider would not write its name again.
    if (mapping.text() != null || !mappings.containsKey(report)) {
      mappings.put(report, Text.commaList(mapping.text()));
    }
    follow(mappings.values().stream().flatMap(List::stream).distinct().toList());
  }

  private <S> InternalWatch<S> observer(Consumer<S> listener, S empty) {
    return new InternalWatch<>(
        store.thread(),
        listener,
        refusal -> {
          onRefusal.accept(refusal);
          listener.accept(empty);
        });
  }

  private void follow(List<String> applications) {
    for (String application : Set.copyOf(watches.keySet())) {
      if (!applications.contains(application)) {
        watches.remove(application).cancel();
        instances.remove(application);
      }
    }
    applications.forEach(application -> watches.computeIfAbsent(application, this::watch));
    onChange.run();
  }

  private @Nullable Handle watch(String application) {
    try {
      store.checkApplication(application);
    } catch (ConfigurationException e) {
      log.warn("Skipping an application: {}", e.getMessage());
      return null;
    }
    InternalWatch<List<Instance>> observer =
        observer(
            found -> {
              if (!found.equals(instances.put(application, found))) {
                onChange.run();
              }
            },
            List.of());
    return store.watchInstances(application, observer);
  }

  boolean isWatching(String application) {
    return instances.containsKey(application);
  }

  boolean isLoaded() {
    return mappings.size() == mappingWatches.size() && instances.size() == watches.size();
  }

  List<Instance> instances() {
    return instances.values().stream().flatMap(List::stream).toList();
  }

  void stop() {
    mappingWatches.forEach(Handle::cancel);
    watches.values().forEach(Handle::cancel);
  }
}
