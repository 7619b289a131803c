package io.covey.cluster.internal.directory;

import io.covey.cluster.Directory;
import io.covey.cluster.internal.balance.Balancer;
import io.covey.cluster.internal.context.AttemptBudget;
import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.context.ReferenceCounters;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.router.RouterChain;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * The reading side of every directory: calls see the snapshot that was published last.
 *
 * @param <T> the service interface
 */
public abstract class SnapshotDirectory<T> implements Directory<T> {
  protected final ReferenceContext<T> reference;
  private volatile DirectorySnapshot<T> snapshot;

  protected SnapshotDirectory(ReferenceContext<T> reference) {
    this.reference = reference;
    this.snapshot =
        new DirectorySnapshot<>(
            new ProviderList<>(List.of(), reference.environment()),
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

  /** The first connect of each provider that is listed now. */
  public abstract List<CompletableFuture<Void>> firstConnects();

  /** Why the list is empty, as in "zookeeper://... lists none". */
  public abstract String whyEmpty();

  protected final void publish(
      List<Provider<T>> providers, RouterChain routers, ServiceSettings settings) {
    var list = new ProviderList<>(providers, reference.environment());
    if (!list.isEmpty()) {
      prepare(list, routers, settings);
    }
    URL url = reference.consumer().withParameters(settings.asParameters());
    snapshot = new DirectorySnapshot<>(list, routers, settings, url);
  }

  /** Routes a plain call of each method, so that real ones find their subset and picker made. */
  private void prepare(ProviderList<T> list, RouterChain routers, ServiceSettings settings) {
    for (MethodDescriptor method : reference.service().methods()) {
      if (settings.of(method.name()).balancer() instanceof Balancer balancer) {
        balancer.prepare(routers.rehearse(list, reference.sampleCall(method)), method.name());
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

  public final AttemptBudget retryBudget() {
    return reference.retryBudget();
  }

  public final ReferenceCounters counters() {
    return reference.counters();
  }

  /** Whether its members are providers, and not groups or registries. */
  public boolean listsProviders() {
    return true;
  }

  /** Whether routing leaves a provider for the call within one of this directory's members. */
  public boolean hasRouteThrough(Invoker<T> member, Invocation invocation) {
    return true;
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
    DirectorySnapshot<T> current = snapshot;
    if (current.providers().isEmpty()) {
      throw new RpcException(RpcException.FORBIDDEN_EXCEPTION, noProvider());
    }
    return current.routers().route(current.providers(), invocation);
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
    return snapshot.providers().stream().anyMatch(Invoker::isAvailable);
  }
}
