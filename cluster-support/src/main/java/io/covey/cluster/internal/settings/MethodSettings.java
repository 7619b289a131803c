package io.covey.cluster.internal.settings;

import io.covey.cluster.Cluster;
import io.covey.cluster.LoadBalance;
import io.covey.internal.extension.Extensions;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The typed settings in force for one method, each with where it came from. Immutable. */
public final class MethodSettings {
  /** The origin of a value that nobody has set. */
  public static final String BY_DEFAULT = "the default";

  private final Map<Setting<?>, Value> values;
  private final Cluster cluster;
  private final LoadBalance balancer;

  /** A value that somebody set: parsed, as written, and by whom. */
  record Value(Object parsed, String text, SetBy setBy, boolean forMethod) {
    /** For messages, such as {@code set by a rule for the method}. */
    String origin() {
      return "set by " + setBy.words() + (forMethod ? " for the method" : "");
    }
  }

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
    return value != null && value.setBy() == SetBy.CONSUMER;
  }

  public Cluster cluster() {
    return cluster;
  }

  public LoadBalance balancer() {
    return balancer;
  }

  /** Whether a call's arguments decide where it goes. */
  public boolean hashesArguments() {
    return get(Settings.LOADBALANCE).equals("consistenthash");
  }

  /** Reads as {@code retries=0 (set by the provider for the method)}. */
  public String explain(Setting<?> setting) {
    Effective effective = effective(setting);
    return "%s=%s (%s)".formatted(setting, Text.printable(effective.value()), effective.origin());
  }

  /** A setting's value as text, and where it came from. */
  public record Effective(String name, String value, String origin, boolean isSet) {}

  /** Every setting that can differ by method. */
  public List<Effective> effective() {
    return Settings.ALL.stream().map(this::effective).toList();
  }

  /** The settings that an attempt takes from its own provider, such as {@code timeout}. */
  public List<Effective> effectivePerProvider() {
    return Settings.ALL.stream()
        .filter(Settings.PER_PROVIDER::contains)
        .map(this::effective)
        .toList();
  }

  private Effective effective(Setting<?> setting) {
    Value value = values.get(setting);
    if (value != null) {
      return new Effective(setting.name(), value.text(), value.origin(), true);
    }
    return new Effective(setting.name(), Settings.defaultOf(setting), BY_DEFAULT, false);
  }

  /** Adds the values that somebody set to URL parameters. */
  void writeTo(Map<String, String> parameters, String prefix) {
    values.forEach((setting, value) -> parameters.put(prefix + setting.name(), value.text()));
  }
}
