package io.covey.cluster.internal.settings;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.setting.Setting;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns a setting such as {@code mock} or {@code merger} into a plan for each method, since the
 * plan depends on the method's types. For example, {@code mock="return 1"} gives an int for one
 * method and a string for another. A plan is made once per method and value. Thread-safe.
 *
 * @param <V> the setting's value
 * @param <P> what is made of it
 */
public final class PerMethod<V, P> {
  private static final Logger log = LoggerFactory.getLogger(PerMethod.class);

  private final Setting<Optional<V>> setting;
  private final BiFunction<MethodDescriptor, V, P> planner;
  private final Map<MethodDescriptor, Planned<V, P>> latest = new ConcurrentHashMap<>();

  private record Planned<V, P>(
      V value, @Nullable P plan, @Nullable ConfigurationException problem) {}

  /**
   * Checks the values that are set now. A value that is set for the whole interface need not suit
   * every method.
   *
   * @param planner throws {@link ConfigurationException} if the value does not suit the method
   * @throws ConfigurationException if a value suits none of the methods that it is set for
   */
  public PerMethod(
      Setting<Optional<V>> setting,
      ServiceDescriptor<?> service,
      ServiceSettings settings,
      BiFunction<MethodDescriptor, V, P> planner) {
    this.setting = setting;
    this.planner = planner;
    var suited = new HashSet<V>();
    var unsuited = new LinkedHashMap<MethodDescriptor, Planned<V, P>>();
    for (MethodDescriptor method : service.methods()) {
      Optional<V> value = settings.of(method.name()).get(setting);
      if (value.isPresent()) {
        Planned<V, P> planned = plan(method, value.get());
        if (planned.problem() != null) {
          unsuited.put(method, planned);
        } else if (method.resultType() != void.class) {
          suited.add(value.get());
        }
      }
    }
    unsuited.forEach(
        (method, planned) -> {
          ConfigurationException problem = requireNonNull(planned.problem());
          boolean own = settings.of(method.name()).isSetByConsumer(setting);
          if (own && !suited.contains(planned.value())) {
            throw problem;
          }
          log.warn("{} of {}", problem.getMessage(), service.name());
        });
  }

  /**
   * The plan, or null if the setting is off.
   *
   * @throws RpcException if the value does not suit the method
   */
  public @Nullable P get(MethodDescriptor method, MethodSettings settings) {
    Optional<V> value = settings.get(setting);
    if (value.isEmpty() || method == MethodDescriptor.ECHO) {
      return null;
    }
    Planned<V, P> planned = latest.get(method);
    if (planned == null || !planned.value().equals(value.get())) {
      planned = plan(method, value.get());
    }
    if (planned.problem() != null) {
      throw new RpcException(
          RpcException.UNKNOWN_EXCEPTION,
          FailureKind.FUTILE,
          String.valueOf(planned.problem().getMessage()),
          null);
    }
    return planned.plan();
  }

  private Planned<V, P> plan(MethodDescriptor method, V value) {
    Planned<V, P> planned;
    try {
      planned = new Planned<>(value, planner.apply(method, value), null);
    } catch (ConfigurationException e) {
      planned =
          new Planned<>(value, null, e.withMessage(e.getMessage() + ", for the method " + method));
    }
    latest.put(method, planned);
    return planned;
  }
}
