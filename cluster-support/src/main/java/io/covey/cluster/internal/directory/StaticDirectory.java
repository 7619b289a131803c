package io.covey.cluster.internal.directory;

import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.provider.Provider;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * The providers of a reference that names them with {@code url="..."}.
 *
 * @param <T> the service interface
 */
public final class StaticDirectory<T> extends SnapshotDirectory<T> {
  private final List<RemoteInvoker<?>> remotes;

  /**
   * Starts connecting to the providers.
   *
   * @throws ConfigurationException if one of them cannot be used
   */
  public StaticDirectory(ReferenceContext<T> reference, List<URL> urls) {
    super(reference);
    var table = new ProviderTable<>(reference, alive -> {});
    List<ProviderTable.Entry> unchanged =
        urls.stream().map(url -> new ProviderTable.Entry(url, Map.of())).toList();
    List<Provider<T>> providers = table.update(unchanged).providers();
    Optional<String> unusable = table.firstUnusable();
    if (unusable.isPresent()) {
      providers.forEach(Provider::destroy);
      throw new ConfigurationException("url names " + unusable.get());
    }
    remotes = table.remotes();
    publish(providers, reference.routers().withoutRules(), table.callSettings(Map.of()));
  }

  @Override
  public CompletableFuture<Void> loaded() {
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public List<RemoteInvoker<?>> remotes() {
    return remotes;
  }

  @Override
  public String source() {
    return getAllInvokers().stream()
        .map(provider -> provider.getUrl().getAddress())
        .sorted()
        .collect(Collectors.joining(";"));
  }

  @Override
  public String whyEmpty() {
    return "the registry is N/A, and the reference has no url";
  }

  @Override
  public void destroy() {
    disconnect();
  }
}
