package io.covey.cluster.internal.settings;

import io.covey.internal.Setting;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** Every setting that can differ by method, with Dubbo's names and defaults. */
public final class Settings {
  public static final Setting<String> CLUSTER = Setting.text("cluster", "failover");
  public static final Setting<String> LOADBALANCE = Setting.text("loadbalance", "random");
  public static final Setting<Duration> TIMEOUT = Setting.millis("timeout", 1000, 1);

  /** Negative values are common in Dubbo fleets, where they mean no retry. */
  public static final Setting<Integer> RETRIES = Setting.number("retries", 2);

  public static final Setting<Boolean> STICKY = Setting.flag("sticky", false);
  public static final Setting<Boolean> AVAILABLE_CHECK =
      Setting.flag("cluster.availablecheck", true);
  public static final Setting<Boolean> RETURN = Setting.flag("return", true);
  public static final Setting<Integer> WEIGHT = Setting.number("weight", 100);
  public static final Setting<Duration> WARMUP = Setting.millis("warmup", 600_000, 0);

  static final List<Setting<?>> ALL =
      List.of(
          CLUSTER, LOADBALANCE, TIMEOUT, RETRIES, STICKY, AVAILABLE_CHECK, RETURN, WEIGHT, WARMUP);

  /** What a provider may not set for its consumers. */
  static final Set<Setting<?>> CONSUMER_ONLY = Set.of(AVAILABLE_CHECK);

  private Settings() {}
}
