package io.covey.cluster.internal.branch;

import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.directory.Reach;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.router.RouterChain;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A directory of groups or registries. To the strategy above it, each looks like one provider.
 *
 * @param <T> the service interface
 */
class BranchDirectory<T> extends SnapshotDirectory<T> {
  private final String cluster;
  private volatile List<Branch<T>> branches = List.of();
  private volatile Map<Invoker<T>, Branch<T>> byMember = Map.of();

  /**
   * A branch with its name for messages.
   *
   * @param url what the strategy sees of it, its {@code weight} included
   */
  record Entry<T>(String name, URL url, Branch<T> branch) {}

  BranchDirectory(ReferenceContext<T> reference, List<Entry<T>> entries, String cluster) {
    super(reference);
    this.cluster = cluster;
    replace(entries);
  }

  final void replace(List<Entry<T>> entries) {
    var providers = new ArrayList<Provider<T>>();
    var members = new HashMap<Invoker<T>, Branch<T>>();
    for (Entry<T> entry : entries) {
      URL url = entry.url();
      URL weight = URL.of("branch", "", 0, "", Map.of("weight", url.getParameter("weight", "")));
      ServiceSettings settings =
          new SettingsResolver(weight, environment().extensions()).resolve(Map.of(), Map.of());
      var member =
          new Provider<>(entry.name(), url, settings, entry.branch().strategy(), environment());
      providers.add(member);
      members.put(member, entry.branch());
      adopt(entry.branch());
    }
    byMember = members;
    branches = entries.stream().map(Entry::branch).toList();
    publish(providers, RouterChain.NONE, super.settings());
  }

  @Override
  public final Stream<SnapshotDirectory<T>> leaves() {
    return branches.stream().flatMap(branch -> branch.directory().leaves());
  }

  @Override
  public final boolean listsProviders() {
    return false;
  }

  @Override
  public final Reach reach(Invocation invocation) {
    return branches.stream()
        .map(branch -> branch.directory().reach(invocation))
        .max(Comparator.naturalOrder())
        .orElse(Reach.NONE);
  }

  @Override
  public final Reach reachThrough(Invoker<T> member, Invocation invocation) {
    Branch<T> branch = byMember.get(member);
    return branch == null ? Reach.NONE : branch.directory().reach(invocation);
  }

  /**
   * Lets a branch's calls go to the others, if the strategy over them would send them there too.
   */
  final void adopt(Branch<T> branch) {
    if (cluster.equals("zone-aware") || cluster.equals("mergeable")) {
      branch.directory().shareCallsWithin(this);
    }
  }

  /** The name of the strategy that stands over the branches. */
  final String cluster() {
    return cluster;
  }

  final List<Branch<T>> branches() {
    return branches;
  }

  /** Settings such as {@code mock} come from the first branch that has providers. */
  @Override
  public final ServiceSettings settings() {
    List<Branch<T>> current = branches;
    for (Branch<T> branch : current) {
      if (!branch.directory().getAllInvokers().isEmpty()) {
        return branch.directory().settings();
      }
    }
    return current.isEmpty() ? super.settings() : current.get(0).directory().settings();
  }

  @Override
  public CompletableFuture<Void> loaded() {
    return CompletableFuture.allOf(
        branches.stream().map(b -> b.directory().loaded()).toArray(CompletableFuture<?>[]::new));
  }

  @Override
  public final List<RemoteInvoker<?>> remotes() {
    return branches.stream().flatMap(b -> b.directory().remotes().stream()).toList();
  }

  @Override
  public String source() {
    return "any branch";
  }

  @Override
  public String whyEmpty() {
    return branches.stream()
        .map(branch -> branch.directory().whyEmpty())
        .distinct()
        .collect(Collectors.joining("; "));
  }

  @Override
  public CompletableFuture<Boolean> findOtherVersions() {
    return branches.stream()
        .map(branch -> branch.directory().findOtherVersions())
        .reduce(
            super.findOtherVersions(),
            (some, other) -> some.thenCombine(other, Boolean::logicalOr));
  }

  @Override
  public void destroy() {
    branches.forEach(branch -> branch.strategy().destroy());
  }
}
