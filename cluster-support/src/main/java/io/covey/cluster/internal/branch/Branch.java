package io.covey.cluster.internal.branch;

import io.covey.cluster.Cluster;
import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.directory.Reach;
import io.covey.cluster.internal.directory.RegistryDirectory;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.directory.StaticDirectory;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.cluster.internal.strategy.FailureStory;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Futures;
import io.covey.internal.text.Text;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some providers with the strategy that stands over them. A reference is one branch. With several
 * registries it holds a branch for each, and with several groups each of those holds one for each
 * group.
 *
 * @param <T> the service interface
 */
public final class Branch<T> {
  private final SnapshotDirectory<T> directory;
  private final StrategySwitch<T> strategy;
  private final Supplier<List<Branch<T>>> children;

  private Branch(
      SnapshotDirectory<T> directory,
      StrategySwitch<T> strategy,
      Supplier<List<Branch<T>>> children) {
    this.directory = directory;
    this.strategy = strategy;
    this.children = children;
  }

  /** The root of a reference whose providers these registries list. Starts watching. */
  public static <T> Branch<T> discovered(ReferenceContext<T> reference, List<Registry> registries) {
    if (registries.size() == 1) {
      return inRegistry(reference, registries.get(0));
    }
    String cluster =
        registries.get(registries.size() - 1).getUrl().getParameter("cluster", "zone-aware");
    var entries = new ArrayList<BranchDirectory.Entry<T>>();
    for (Registry registry : registries) {
      URL url = registry.getUrl();
      entries.add(
          new BranchDirectory.Entry<>(
              "registry " + url.getAddress(), url, inRegistry(reference, registry)));
    }
    return over(reference, entries, cluster);
  }

  private static <T> Branch<T> inRegistry(ReferenceContext<T> reference, Registry registry) {
    Function<String, BranchDirectory.Entry<T>> newGroup =
        name -> group(name, new RegistryDirectory<>(reference.inGroup(name), registry));
    String groups = reference.consumer().getParameter("group", "");
    List<String> names = Text.commaList(groups);
    if (names.contains("*")) {
      return over(new AnyGroupDirectory<>(reference.inGroup("*"), registry, newGroup));
    } else if (groups.contains(",")) {
      return over(reference, names.stream().distinct().map(newGroup).toList(), "mergeable");
    }
    return ofProviders(new RegistryDirectory<>(reference, registry), /* isGroup= */ false);
  }

  /** The root of a reference that names its providers. Starts connecting. */
  public static <T> Branch<T> direct(ReferenceContext<T> reference, List<URL> providers) {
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
    String groups = reference.consumer().getParameter("group", "");
    if (!groups.contains(",") && !groups.contains("*")) {
      return ofProviders(new StaticDirectory<>(reference, providers), /* isGroup= */ false);
    }
    var entries = new ArrayList<BranchDirectory.Entry<T>>();
    byGroup.forEach(
        (name, urls) ->
            entries.add(group(name, new StaticDirectory<>(reference.inGroup(name), urls))));
    return over(reference, entries, "mergeable");
  }

  /** The root of a reference that has nowhere to look. */
  public static <T> Branch<T> empty(ReferenceContext<T> reference) {
    return ofProviders(new StaticDirectory<>(reference, List.of()), /* isGroup= */ true);
  }

  private static <T> BranchDirectory.Entry<T> group(String name, SnapshotDirectory<T> directory) {
    return new BranchDirectory.Entry<>(
        "group \"" + Text.printable(name) + '"',
        directory.getUrl(),
        ofProviders(directory, /* isGroup= */ true));
  }

  /** Providers, under the strategy that the settings name for each call. */
  private static <T> Branch<T> ofProviders(SnapshotDirectory<T> directory, boolean isGroup) {
    Cluster failover = clusterNamed(directory, "cluster", Settings.CLUSTER.defaultValue());
    Function<MethodSettings, Cluster> choice =
        settings -> {
          // These two name the strategy of the branch above, which exists whenever it is needed.
          String name = settings.get(Settings.CLUSTER);
          return name.equals("zone-aware") || (isGroup && name.equals("mergeable"))
              ? failover
              : settings.cluster();
        };
    return new Branch<>(directory, new StrategySwitch<>(directory, choice), List::of);
  }

  private static <T> Branch<T> over(
      ReferenceContext<T> reference, List<BranchDirectory.Entry<T>> entries, String cluster) {
    try {
      return over(new BranchDirectory<>(reference, entries, cluster));
    } catch (ConfigurationException e) {
      entries.forEach(entry -> entry.branch().strategy().destroy());
      throw e;
    }
  }

  /** Other branches, under one fixed strategy. */
  private static <T> Branch<T> over(BranchDirectory<T> directory) {
    Cluster fixed = clusterNamed(directory, "the registry's cluster", directory.cluster());
    return new Branch<>(
        directory, new StrategySwitch<>(directory, settings -> fixed), directory::branches);
  }

  private static Cluster clusterNamed(SnapshotDirectory<?> directory, String setting, String name) {
    return directory.environment().extensions().of(Cluster.class).get(setting, name);
  }

  public SnapshotDirectory<T> directory() {
    return directory;
  }

  /** Takes the branch's calls. Destroying it destroys the directory too. */
  public Invoker<T> strategy() {
    return strategy;
  }

  /** Joins the strategies that are set now, so that one that cannot start fails start-up. */
  public void start() {
    children.get().forEach(Branch::start);
    strategy.joinConfigured();
    resumeFailback();
  }

  /**
   * Takes up stored failback calls, and waits for the disk. They must not wait until {@code
   * cluster} says failback, which only a provider may do.
   */
  void resumeFailback() {
    if (directory.listsProviders() && Settings.failbackFolder(directory.getUrl()).isPresent()) {
      strategy.join(clusterNamed(directory, "cluster", "failback"));
    }
  }

  /**
   * Calls the first of a directory's branches that can serve the call best, and the next that is as
   * good only if no provider ran the call. The first failure is kept.
   *
   * @param enough a branch with this reach is taken without looking at later ones
   */
  static <T> CompletableFuture<Result> callInTurn(
      SnapshotDirectory<T> parent, List<Invoker<T>> branches, Reach enough, Invocation invocation) {
    int first = 0;
    Reach best = Reach.NONE;
    for (int i = 0; i < branches.size() && !best.isAtLeast(enough); i++) {
      Reach reach = parent.reachThrough(branches.get(i), invocation);
      if (!best.isAtLeast(reach)) {
        first = i;
        best = reach;
      }
    }
    Reach wanted = best.isAtLeast(enough) ? enough : best;
    var rest = new ArrayDeque<>(branches.subList(first + 1, branches.size()));
    Supplier<Optional<Invoker<T>>> next =
        () ->
            Stream.generate(rest::poll)
                .takeWhile(Objects::nonNull)
                .filter(branch -> parent.reachThrough(branch, invocation).isAtLeast(wanted))
                .findFirst();
    var outcome = new CallFuture();
    call(branches.get(first), next, invocation, outcome, null);
    return outcome;
  }

  private static <T> void call(
      Invoker<T> branch,
      Supplier<Optional<Invoker<T>>> next,
      Invocation invocation,
      CallFuture outcome,
      @Nullable RpcException earlier) {
    outcome.waitFor(
        Futures.invoke(branch, invocation),
        (result, thrown) -> {
          if (!(thrown instanceof RpcException failure) || !FailureStory.mayGoElsewhere(failure)) {
            outcome.settle(result, thrown);
            return;
          }
          RpcException kept = earlier == null ? failure : earlier;
          next.get()
              .ifPresentOrElse(
                  other -> call(other, next, invocation, outcome, kept), () -> outcome.fail(kept));
        });
  }
}
