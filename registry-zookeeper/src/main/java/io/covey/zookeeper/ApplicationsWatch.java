package io.covey.zookeeper;

import io.covey.internal.text.Text;
import io.covey.registry.Registry.Handle;
import io.covey.registry.Registry.Rule;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.HashMap;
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
 * provided.by} names those applications; without it, the interface's mapping node does. Confined to
 * the reconciler's thread.
 */
final class ApplicationsWatch {
  private static final Logger log = LoggerFactory.getLogger(ApplicationsWatch.class);

  private final Reconciler reconciler;
  private final Layout layout;
  private final Runnable onChange;
  private final Consumer<ConfigurationException> onRefusal;
  private final Map<String, Handle> watches = new HashMap<>();
  private final Map<String, List<Instance>> instances = new TreeMap<>();
  private @Nullable Handle mapping;
  private @Nullable List<String> names;

  /**
   * If ZooKeeper refuses to read a node, {@code onRefusal} is told, and the node counts as empty.
   */
  ApplicationsWatch(
      Reconciler reconciler,
      Layout layout,
      Runnable onChange,
      Consumer<ConfigurationException> onRefusal) {
    this.reconciler = reconciler;
    this.layout = layout;
    this.onChange = onChange;
    this.onRefusal = onRefusal;
  }

  static List<String> providedBy(URL consumer) {
    return Text.commaList(
        consumer.getParameter("provided.by", consumer.getParameter("provided-by", "")));
  }

  void start(URL consumer) {
    List<String> providedBy = providedBy(consumer);
    if (!providedBy.isEmpty()) {
      follow(providedBy);
      return;
    }
    String path = layout.mapping(consumer);
    InternalWatch<Rule> observer =
        observer(node -> follow(Text.commaList(node.text())), new Rule(path, null));
    mapping = reconciler.attach(RuleWatch.class, path, () -> new RuleWatch(path), observer);
  }

  private <S> InternalWatch<S> observer(Consumer<S> listener, S empty) {
    return new InternalWatch<>(
        listener,
        refusal -> {
          onRefusal.accept(refusal);
          listener.accept(empty);
        });
  }

  private void follow(List<String> applications) {
    if (applications.equals(names)) {
      return;
    }
    names = applications;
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
    String path;
    try {
      path = layout.instances(application);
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
    return reconciler.attach(
        InstancesWatch.class, path, () -> new InstancesWatch(path, application), observer);
  }

  boolean isLoaded() {
    return names != null && instances.size() == watches.size();
  }

  List<Instance> instances() {
    return instances.values().stream().flatMap(List::stream).toList();
  }

  void stop() {
    if (mapping != null) {
      mapping.cancel();
    }
    watches.values().forEach(Handle::cancel);
  }
}
