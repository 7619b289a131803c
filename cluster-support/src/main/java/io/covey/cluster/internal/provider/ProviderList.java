package io.covey.cluster.internal.provider;

import static java.util.Objects.requireNonNull;

import io.covey.internal.concurrent.Environment;
import io.covey.rpc.Invoker;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list of providers that remembers what is derived from it, such as routed subsets and
 * weight tables. Those live exactly as long as the list, so nothing needs invalidating.
 *
 * @param <T> the service interface
 */
public final class ProviderList<T> extends AbstractList<Invoker<T>> implements RandomAccess {
  /** Rules bound the number of keys in practice; this bounds it whatever they say. */
  private static final int MAX_DERIVED = 512;

  private final List<Provider<T>> providers;
  private final ProviderList<T> whole;
  private final Environment environment;
  private final Map<Object, Object> derived = new ConcurrentHashMap<>();

  private ProviderList(
      List<Provider<T>> providers, Environment environment, @Nullable ProviderList<T> whole) {
    this.providers = providers;
    this.whole = whole == null ? this : whole;
    this.environment = environment;
  }

  /** All providers of a directory. */
  public static <T> ProviderList<T> listing(List<Provider<T>> providers, Environment environment) {
    var list = new ProviderList<>(List.copyOf(providers), environment, null);
    providers.forEach(provider -> provider.listedIn = list);
    return list;
  }

  /**
   * The providers of a list that an extension may have copied or narrowed. It keeps what was
   * derived from the directory's list, such as the hash ring.
   */
  public static <T> ProviderList<T> of(List<Invoker<T>> invokers) {
    if (invokers instanceof ProviderList<T> list) {
      return list;
    }
    var providers = new ArrayList<Provider<T>>();
    for (Invoker<T> invoker : invokers) {
      if (!(invoker instanceof Provider<T> provider)) {
        throw new IllegalArgumentException(
            "Expected the invokers that the directory listed, but got " + invoker.getClass());
      }
      providers.add(provider);
    }
    ProviderList<T> whole = requireNonNull(providers.get(0).listedIn);
    if (whole.providers.equals(providers)) {
      return whole;
    }
    return new ProviderList<>(
        providers, whole.environment, whole.containsAll(providers) ? whole : null);
  }

  /** Those that pass, of a list that may be an extension's own. */
  public static <T> List<Invoker<T>> filter(List<Invoker<T>> invokers, Predicate<Invoker<T>> test) {
    return invokers instanceof ProviderList<T> list
        ? list.filter(test)
        : invokers.stream().filter(test).toList();
  }

  @Override
  public Provider<T> get(int index) {
    return providers.get(index);
  }

  @Override
  public int size() {
    return providers.size();
  }

  @Override
  public boolean contains(@Nullable Object invoker) {
    return providers.size() < 16
        ? invoker != null && providers.contains(invoker)
        : derive(Set.class, list -> new HashSet<>(list.providers)).contains(invoker);
  }

  public List<Provider<T>> providers() {
    return providers;
  }

  /** The list that this one was filtered from, in however many steps. */
  public ProviderList<T> whole() {
    return whole;
  }

  public Environment environment() {
    return environment;
  }

  /** Those that pass, worked out anew. */
  public ProviderList<T> filter(Predicate<? super Provider<T>> test) {
    return subset(providers.stream().filter(test).toList());
  }

  /** A list of some of these providers, each given once. */
  public ProviderList<T> subset(List<Provider<T>> kept) {
    return kept.size() == size() ? this : new ProviderList<>(kept, environment, whole);
  }

  /** What the function makes of this list, remembered under the key. Takes no lock once known. */
  @SuppressWarnings("unchecked") // A key always stands for the same function.
  public <V> V derive(Object key, Function<ProviderList<T>, V> function) {
    Object known = derived.get(key);
    if (known != null) {
      return (V) known;
    }
    V made = function.apply(this);
    Object raced = derived.size() < MAX_DERIVED ? derived.putIfAbsent(key, made) : null;
    return raced == null ? made : (V) raced;
  }

  /** Some addresses, for messages. */
  @Override
  public String toString() {
    String first =
        providers.stream().limit(10).map(Provider::toString).collect(Collectors.joining(", "));
    return size() > 10 ? first + " and " + (size() - 10) + " more" : first;
  }
}
