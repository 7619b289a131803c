package io.covey.testkit;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.directory.StaticDirectory;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.reflect.ClassLoaders;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Makes the directory that a strategy is given in {@link Cluster#join}. */
public final class FakeDirectory {
  private FakeDirectory() {}

  /**
   * A real directory of fake providers, as for a reference with a direct {@code url}. Balancers,
   * weights and ejection work as they do in production, on the real clock.
   *
   * @param settings the reference's, such as {@code retries} or {@code loadbalance}
   * @throws IllegalArgumentException if there is no provider, or two have the same address
   * @throws io.covey.rpc.ConfigurationException if a setting is bad
   */
  public static <T> Directory<T> of(List<FakeProvider<T>> providers, Map<String, String> settings) {
    if (providers.isEmpty()
        || providers.stream().map(FakeProvider::toString).distinct().count() < providers.size()) {
      throw new IllegalArgumentException(
          "The providers are "
              + providers
              + "; expected one or more, each with an address of its own");
    }
    Class<T> type = providers.get(0).getInterface();
    URL consumer =
        URL.of(
                "consumer",
                "127.0.0.1",
                0,
                type.getName(),
                Map.of("interface", type.getName(), "side", "consumer", "application", "test"))
            .withParameters(settings);
    var reference =
        new ReferenceContext<>(
            ServiceDescriptor.of(type),
            consumer,
            TestThreads.environment(
                ClassLoaders.around(type, FakeDirectory.class.getClassLoader())),
            new FakeWires(providers),
            UnaryOperator.identity(),
            () -> 0);
    return new StaticDirectory<>(reference, providers.stream().map(FakeProvider::getUrl).toList());
  }
}
