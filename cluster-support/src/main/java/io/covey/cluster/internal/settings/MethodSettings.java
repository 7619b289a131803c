package io.covey.cluster.internal.settings;

import io.covey.cluster.Cluster;
import io.covey.cluster.LoadBalance;
import io.covey.internal.Setting;
import io.covey.internal.Text;
import io.covey.internal.extension.Extensions;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** The typed settings in force for one method, each with where it came from. Immutable. */
public final class MethodSettings {
  static final String CONSUMER = "the consumer";

  private final Map<Setting<?>, Value> values;
  private final Cluster cluster;
  private final LoadBalance balancer;

  /** A value that somebody set: parsed, as written, and by whom. */
  record Value(Object parsed, String text, String origin) {}

  MethodSettings(Map<Setting<?>, Value> values, Extensions extensions) {
    this.values = new HashMap<>(values);
    this.cluster = extensions.of(Cluster.class).get("cluster", get(Settings.CLUSTER));
    this.balancer = extensions.of(LoadBalance.class).get("loadbalance", get(Settings.LOADBALANCE));
  }

  @SuppressWarnings("unchecked") // Each value was parsed by its own setting.
  public <V> V get(Setting<V> setting) {
    Value value = values.get(setting);
    return value == null ? setting.defaultValue() : (V) value.parsed();
  }

  public boolean isSet(Setting<?> setting) {
    return values.containsKey(setting);
  }

  boolean isSetByConsumer(Setting<?> setting) {
    Value value = values.get(setting);
    return value != null && value.origin().contains(CONSUMER);
  }

  public Cluster cluster() {
    return cluster;
  }

  public LoadBalance balancer() {
    return balancer;
  }

  /** Reads as {@code retries=0 (set by the provider for the method)}. */
  public String explain(Setting<?> setting) {
    Value value = values.get(setting);
    if (value != null) {
      return "%s=%s (%s)".formatted(setting, Text.printable(value.text()), value.origin());
    }
    Object fallback = setting.defaultValue();
    return "%s=%s (the default)"
        .formatted(setting, fallback instanceof Duration time ? time.toMillis() : fallback);
  }

  /** Adds the values that somebody set to URL parameters. */
  void writeTo(Map<String, String> parameters, String prefix) {
    values.forEach((setting, value) -> parameters.put(prefix + setting.name(), value.text()));
  }
}
