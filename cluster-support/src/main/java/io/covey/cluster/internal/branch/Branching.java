package io.covey.cluster.internal.branch;

import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.directory.RegistryDirectory;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.directory.StaticDirectory;
import io.covey.internal.text.Text;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;

/**
 * Lays out the directories of one reference: a branch per registry, and within it one per group.
 *
 * @param <T> the service interface
 */
public final class Branching<T> {
  private final ReferenceContext<T> reference;
  private final String groups;

  public Branching(ReferenceContext<T> reference) {
    this.reference = reference;
    this.groups = reference.consumer().getParameter("group", "");
  }

  public Branch<T> discovered(List<Registry> registries) {
    if (registries.size() == 1) {
      return discovered(registries.get(0));
    }
    String cluster =
        registries.get(registries.size() - 1).getUrl().getParameter("cluster", "zone-aware");
    var entries = new ArrayList<BranchDirectory.Entry<T>>();
    for (Registry registry : registries) {
      URL url = registry.getUrl();
      entries.add(
          new BranchDirectory.Entry<>("registry " + url.getAddress(), url, discovered(registry)));
    }
    return over(entries, cluster);
  }

  private Branch<T> discovered(Registry registry) {
    Function<String, BranchDirectory.Entry<T>> newGroup =
        name -> group(name, new RegistryDirectory<>(reference.inGroup(name), registry));
    List<String> names = Text.commaList(groups);
    if (names.contains("*")) {
      return Branch.over(
          new AnyGroupDirectory<>(reference.inGroup("*"), registry, newGroup), "mergeable");
    } else if (groups.contains(",")) {
      return over(names.stream().distinct().map(newGroup).toList(), "mergeable");
    }
    return Branch.of(new RegistryDirectory<>(reference, registry), false);
  }

  public Branch<T> direct(List<URL> providers) {
    var byGroup = new LinkedHashMap<String, List<URL>>();
    for (URL url : providers) {
      for (String key : List.of("group", "version")) {
        if (url.getParameter(key, "").contains("*")) {
          throw ConfigurationException.badValue(
              key, "*", "a name, since without a registry nothing says which there are");
        }
      }
      for (String name : Text.commaList(url.getGroup())) {
        byGroup
            .computeIfAbsent(name, key -> new ArrayList<>())
            .add(url.withParameter("group", name));
      }
    }
    if (!groups.contains(",") && !groups.contains("*")) {
      return Branch.of(new StaticDirectory<>(reference, providers), false);
    }
    var entries = new ArrayList<BranchDirectory.Entry<T>>();
    byGroup.forEach(
        (name, urls) ->
            entries.add(group(name, new StaticDirectory<>(reference.inGroup(name), urls))));
    return over(entries, "mergeable");
  }

  private BranchDirectory.Entry<T> group(String name, SnapshotDirectory<T> directory) {
    return new BranchDirectory.Entry<>(
        "group \"" + Text.printable(name) + '"', directory.getUrl(), Branch.of(directory, true));
  }

  private Branch<T> over(List<BranchDirectory.Entry<T>> entries, String cluster) {
    try {
      return Branch.over(new BranchDirectory<>(reference, entries), cluster);
    } catch (ConfigurationException e) {
      entries.forEach(entry -> entry.branch().strategy().destroy());
      throw e;
    }
  }
}
