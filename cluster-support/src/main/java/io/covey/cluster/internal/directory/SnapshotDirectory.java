package io.covey.cluster.internal.directory;

import io.covey.cluster.Directory;
import io.covey.cluster.internal.balance.Balancer;
import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.router.RouterChain;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The reading side of every directory: calls see the snapshot that was published last.
 *
 * @param <T> the service interface
 */
public abstract class SnapshotDirectory<T> implements Directory<T> {
  /** The attachment that names the zone of registries in which a call should stay. */
  public static final String ZONE = "registry_zone";

  /** The attachment that forbids leaving that zone. */
  public static final String FORCE_ZONE = "registry_zone_force";

  protected final ReferenceContext<T> reference;
  private volatile @Nullable SnapshotDirectory<T> parent;
  private volatile DirectorySnapshot<T> snapshot;

  /** Null unless it lists providers, and connects only to a subset of them. */
  private volatile @Nullable SubsetKeeper<T> keeper;

  protected SnapshotDirectory(ReferenceContext<T> reference) {
    this.reference = reference;
    this.snapshot =
        new DirectorySnapshot<>(
            ProviderList.listing(List.of(), reference.environment()),
            RouterChain.NONE,
            reference.newResolver().resolve(Map.of(), Map.of()),
            reference.consumer());
  }

  /** The directory that a strategy was joined to, with what only Covey's own classes need. */
  public static <T> SnapshotDirectory<T> of(Directory<T> directory) {
    if (directory instanceof SnapshotDirectory<T> own) {
      return own;
    }
    throw new IllegalArgumentException(
        "Expected the directory that was passed to join, but got " + directory.getClass());
  }

  /** Completes once the first list is in place. Stays pending while a registry is unreachable. */
  public abstract CompletableFuture<Void> loaded();

  /** The wire to each provider that is listed now. */
  public abstract List<RemoteInvoker<?>> remotes();

  /** Why the list is empty, as in "zookeeper://... lists none". */
  public abstract String whyEmpty();

  /**
   * Finds out, for {@link #whyEmpty}, whether the interface is listed in other groups or versions.
   */
  public CompletableFuture<Boolean> findOtherVersions() {
    return CompletableFuture.completedFuture(false);
  }

  /** The providers that are listed but never called, by address, each with the reason. */
  public Map<String, String> excluded() {
    return Map.of();
  }

  protected final void publish(
      List<Provider<T>> providers, RouterChain routers, ServiceSettings settings) {
    var list = ProviderList.listing(providers, reference.environment());
    if (!list.isEmpty()) {
      prepare(list, routers, settings);
    }
    URL url = reference.consumer().withParameters(settings.asParameters());
    int subset = listsProviders() ? Settings.subset(reference.consumer()) : 0;
    if (subset > 0 && keeper == null) {
      keeper = new SubsetKeeper<>(reference, subset, () -> snapshot);
    }
    snapshot = new DirectorySnapshot<>(list, routers, settings, url);
    if (keeper != null) {
      keeper.connect();
    }
  }

  /** Lets go of all connections. */
  protected final void disconnect() {
    if (keeper != null) {
      keeper.stop();
    }
    getAllInvokers().forEach(Invoker::destroy);
  }

  /** Routes a plain call of each method, so that real ones find their subset and picker made. */
  private void prepare(ProviderList<T> list, RouterChain routers, ServiceSettings settings) {
    for (MethodDescriptor method : reference.service().methods()) {
      if (settings.of(method.name()).balancer() instanceof Balancer balancer) {
        balancer.prepare(routers.routeSample(list, reference.sampleCall(method)), method.name());
      }
    }
  }

  /** Where the providers come from, in words that stay the same across restarts. */
  public abstract String source();

  /** For calls that no proxy makes. */
  public final CallScope newScope() {
    return reference.newScope();
  }

  public ServiceSettings settings() {
    return snapshot.settings();
  }

  public final RouterChain routers() {
    return snapshot.routers();
  }

  public final ServiceDescriptor<T> service() {
    return reference.service();
  }

  public final ReferenceContext<T> reference() {
    return reference;
  }

  /** Whether its members are providers, and not groups or registries. */
  public boolean listsProviders() {
    return true;
  }

  /** How well it can serve the call now. */
  public Reach reach(Invocation invocation) {
    DirectorySnapshot<T> current = snapshot;
    ProviderList<T> routed;
    try {
      routed = list(invocation);
    } catch (RpcException nobody) {
      return Reach.NONE;
    }
    boolean full =
        routed.stream().anyMatch(Invoker::isAvailable)
            && !current.routers().fellBack(current.providers(), routed, invocation);
    return full ? Reach.FULL : Reach.PARTIAL;
  }

  /**
   * How well one of this directory's members can serve the call, if that is a group or registry.
   */
  public Reach reachThrough(Invoker<T> member, Invocation invocation) {
    return member.isAvailable() ? Reach.FULL : Reach.PARTIAL;
  }

  /** Lets calls that this directory cannot serve go to the parent's other members. */
  public final void shareCallsWithin(SnapshotDirectory<T> parent) {
    this.parent = parent;
  }

  /**
   * This directory, and then the reference's others that may take the call in its place. Only those
   * with the best {@link #reach} are returned, or this one alone if none has a provider.
   */
  public final List<SnapshotDirectory<T>> bestWithStandIns(Invocation invocation) {
    SnapshotDirectory<T> root = this;
    for (SnapshotDirectory<T> above = parent; above != null; above = above.parent) {
      root = above;
    }
    List<SnapshotDirectory<T>> best = new ArrayList<>(List.of(this));
    if (root == this) {
      return best;
    }
    Reach bestReach = reach(invocation);
    for (SnapshotDirectory<T> other :
        root.leaves().filter(leaf -> leaf != this && mayStandIn(leaf, invocation)).toList()) {
      Reach reach = other.reach(invocation);
      if (!bestReach.isAtLeast(reach)) {
        best.clear();
        bestReach = reach;
      }
      if (reach == bestReach && reach != Reach.NONE) {
        best.add(other);
      }
    }
    return best;
  }

  /** A forced zone keeps a call in its registry, and merging keeps each part of it in its group. */
  private boolean mayStandIn(SnapshotDirectory<T> other, Invocation invocation) {
    String group = reference.consumer().getParameter("group", "");
    boolean staysInGroup =
        !group.equals("*")
            && settings().of(invocation.getMethodName()).get(Settings.MERGER).isPresent();
    boolean staysInRegistry =
        invocation.getAttachment(ZONE) != null
            && Boolean.parseBoolean(invocation.getAttachment(FORCE_ZONE));
    return (!staysInGroup || group.equals(other.reference.consumer().getParameter("group", "")))
        && (!staysInRegistry || source().equals(other.source()));
  }

  /** The directories that list real providers: this one, or those of its branches. */
  public Stream<SnapshotDirectory<T>> leaves() {
    return Stream.of(this);
  }

  public final Environment environment() {
    return reference.environment();
  }

  @Override
  public final Class<T> getInterface() {
    return reference.service().type();
  }

  @Override
  public URL getUrl() {
    return snapshot.url();
  }

  @Override
  public final ProviderList<T> list(Invocation invocation) {
    ProviderList<T> routed = listAll(invocation);
    SubsetKeeper<T> subsets = keeper;
    return subsets == null ? routed : subsets.narrow(routed, invocation, snapshot.settings());
  }

  /**
   * For a call that has no use for any of its {@code subset}: one other that passes the test, or
   * none.
   */
  public final List<Invoker<T>> standIn(Invocation invocation, Predicate<Invoker<T>> test) {
    SubsetKeeper<T> subsets = keeper;
    return subsets == null ? List.of() : subsets.standIn(listAll(invocation), invocation, test);
  }

  /** Like {@link #list}, whatever {@code subset} says. */
  public final ProviderList<T> listAll(Invocation invocation) {
    DirectorySnapshot<T> current = snapshot;
    if (current.providers().isEmpty()) {
      throw new RpcException(RpcException.FORBIDDEN_EXCEPTION, noProvider());
    }
    return current.routers().route(current.providers(), invocation);
  }

  /** Lines for a failure's message, on listed providers that calls do not go to. */
  public final List<String> whoIsLeftOut() {
    List<Provider<T>> all = snapshot.providers().providers();
    var lines = new ArrayList<String>();
    all.stream()
        .filter(Provider::isEjected)
        .limit(3)
        .forEach(provider -> lines.add(provider + " is ejected: " + provider.ejectedBecause()));
    long standby = keeper == null ? 0 : all.stream().filter(Provider::isStandby).count();
    if (standby > 0) {
      lines.add(
          "subset=%d leaves %d of %d providers on standby"
              .formatted(Settings.subset(reference.consumer()), standby, all.size()));
    }
    return lines;
  }

  /** The message for an empty list. */
  public final String noProvider() {
    return "No provider of " + reference.consumer().getServiceKey() + ": " + whyEmpty();
  }

  @Override
  public final ProviderList<T> getAllInvokers() {
    return snapshot.providers();
  }

  @Override
  public final boolean isAvailable() {
    return snapshot.providers().providers().stream().anyMatch(Provider::isConnected);
  }
}
