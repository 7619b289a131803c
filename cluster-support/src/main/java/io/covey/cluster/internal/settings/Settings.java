package io.covey.cluster.internal.settings;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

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

  public static final Setting<Boolean> IDEMPOTENT = Setting.flag("idempotent", true);
  public static final Setting<Integer> FORKS = Setting.number("forks", 2);
  public static final Setting<Integer> BROADCAST_FAIL_PERCENT =
      Setting.number("broadcast.fail.percent", 100, 0, 100);
  public static final Setting<Integer> FAILBACK_TASKS =
      Setting.of(
          "failbacktasks",
          100,
          "a whole number",
          text -> Integer.parseInt(text) > 0 ? Integer.parseInt(text) : 100);
  public static final Setting<Duration> FAILBACK_PERIOD =
      Setting.millis("failback.period", 5000, 1);
  public static final Setting<Integer> FAILBACK_BACKOFF =
      Setting.number("failback.backoff", 1, 1, 10);
  public static final Setting<Optional<String>> MERGER =
      Setting.of(
          "merger",
          Optional.empty(),
          "true, a name or .method",
          text -> Text.isOff(text) ? Optional.empty() : Optional.of(text));
  public static final Setting<Boolean> MERGER_PARTIAL = Setting.flag("merger.partial", false);
  public static final Setting<Optional<MockSpec>> MOCK =
      Setting.of(
          "mock",
          Optional.empty(),
          "true, a class, return <value> or throw <class>, perhaps after force: or fail:",
          MockSpec::parse);
  public static final Setting<Integer> HASH_NODES = Setting.number("hash.nodes", 160, 4, 10_000);
  public static final Setting<List<Integer>> HASH_ARGUMENTS =
      Setting.of(
          "hash.arguments",
          List.of(0),
          "argument positions from 0, such as 0,1",
          text ->
              Text.commaList(text).stream()
                  .map(position -> (int) Short.parseShort(position))
                  .filter(position -> position >= 0)
                  .toList());

  public static final Setting<Duration> DEADLINE = Setting.millis("deadline", 0, 0);
  public static final Setting<Boolean> COUNTDOWN = Setting.flag("enable-timeout-countdown", false);
  public static final Setting<Integer> ACTIVES = Setting.number("actives", 0, 0);
  public static final Setting<Integer> EXECUTES = Setting.number("executes", 0, 0);
  public static final Setting<Duration> RETRY_BACKOFF = Setting.millis("retry.backoff", 0, 0);
  public static final Setting<Boolean> RETRY_BUDGET = Setting.flag("retry.budget", true);
  public static final Setting<Integer> RETRY_BUDGET_PERCENT =
      Setting.number("retry.budget.percent", 20, 0, 1000);
  public static final Setting<Integer> RETRY_BUDGET_MIN = Setting.number("retry.budget.min", 10, 0);
  public static final Setting<ExceptionNames> RETRY_ON =
      Setting.of(
          "retry.on",
          ExceptionNames.NONE,
          "full class names of exceptions, separated by commas",
          ExceptionNames::parse);
  public static final Setting<Boolean> ADAPTIVE_LIMIT = Setting.flag("adaptive.limit", true);
  public static final Setting<Integer> ADAPTIVE_LIMIT_PERCENT =
      Setting.number("adaptive.limit.percent", 25, 5, 75);
  public static final Setting<Integer> ADAPTIVE_LIMIT_MIN =
      Setting.number("adaptive.limit.min", 1, 1);
  public static final Setting<Boolean> EJECT = Setting.flag("eject", true);
  public static final Setting<Integer> EJECT_FAILURES = Setting.number("eject.failures", 5, 0);
  public static final Setting<Integer> EJECT_FAILURE_PERCENT =
      Setting.number("eject.failure.percent", 30, 0, 100);
  public static final Setting<Integer> EJECT_EXCEPTION_PERCENT =
      Setting.number("eject.exception.percent", 30, 0, 100);
  public static final Setting<Integer> EJECT_LATENCY_FACTOR =
      Setting.number("eject.latency.factor", 5, 0);
  public static final Setting<Integer> EJECT_MAX_PERCENT =
      Setting.number("eject.max.percent", 50, 0, 100);
  public static final Setting<Duration> EJECT_TIME = Setting.millis("eject.time", 5000, 1);
  public static final Setting<Duration> HEDGE_DELAY = Setting.millis("hedge.delay", 0, 0);
  public static final Setting<Integer> HEDGE_PERCENTILE =
      Setting.number("hedge.percentile", 95, 1, 99);
  public static final Setting<Integer> HEDGE_PERCENT = Setting.number("hedge.percent", 10, 0, 100);

  public static final Setting<Boolean> VALIDATION =
      Setting.of(
          "validation",
          false,
          "true or false; Covey validates only with Bean Validation",
          Settings::validates);

  // These are not in ALL, so only the consumer can set them, never a provider or a rule.
  private static final Setting<Integer> SUBSET = Setting.number("subset", 0, 0);
  public static final Setting<Optional<Path>> FAILBACK_STORE =
      Setting.of("failback.store", Optional.empty(), "a folder", Settings::folder);
  public static final Setting<Integer> FAILBACK_STORE_CALLS =
      Setting.number("failback.store.calls", 10_000, 1);
  public static final Setting<Boolean> FAILBACK_STORE_FIRST =
      Setting.flag("failback.store.first", false);
  public static final Setting<Integer> FAILBACK_STORE_BYTES =
      Setting.number("failback.store.bytes", 64 << 20, 1);

  static final List<Setting<?>> ALL =
      List.of(
          CLUSTER,
          LOADBALANCE,
          TIMEOUT,
          RETRIES,
          STICKY,
          AVAILABLE_CHECK,
          RETURN,
          WEIGHT,
          WARMUP,
          IDEMPOTENT,
          FORKS,
          BROADCAST_FAIL_PERCENT,
          FAILBACK_TASKS,
          FAILBACK_PERIOD,
          FAILBACK_BACKOFF,
          MERGER,
          MERGER_PARTIAL,
          MOCK,
          HASH_NODES,
          HASH_ARGUMENTS,
          DEADLINE,
          COUNTDOWN,
          ACTIVES,
          EXECUTES,
          RETRY_BACKOFF,
          RETRY_BUDGET,
          RETRY_BUDGET_PERCENT,
          RETRY_BUDGET_MIN,
          RETRY_ON,
          ADAPTIVE_LIMIT,
          ADAPTIVE_LIMIT_PERCENT,
          ADAPTIVE_LIMIT_MIN,
          EJECT,
          EJECT_FAILURES,
          EJECT_FAILURE_PERCENT,
          EJECT_EXCEPTION_PERCENT,
          EJECT_LATENCY_FACTOR,
          EJECT_MAX_PERCENT,
          EJECT_TIME,
          HEDGE_DELAY,
          HEDGE_PERCENTILE,
          HEDGE_PERCENT,
          VALIDATION);

  /** The settings that are read from the chosen provider's settings, not from the call's. */
  static final Set<Setting<?>> PER_PROVIDER =
      Set.of(
          TIMEOUT,
          RETURN,
          WEIGHT,
          WARMUP,
          ACTIVES,
          COUNTDOWN,
          ADAPTIVE_LIMIT,
          ADAPTIVE_LIMIT_PERCENT,
          ADAPTIVE_LIMIT_MIN,
          EJECT,
          EJECT_FAILURES,
          EJECT_FAILURE_PERCENT,
          EJECT_EXCEPTION_PERCENT,
          EJECT_LATENCY_FACTOR,
          EJECT_MAX_PERCENT,
          EJECT_TIME);

  private Settings() {}

  /**
   * The folder of a reference's durable failback, if it has one.
   *
   * @throws ConfigurationException if it is bad, or set for a method
   */
  public static Optional<Path> failbackFolder(URL consumer) {
    return ofWholeReference(FAILBACK_STORE, consumer);
  }

  /**
   * To how many providers a reference connects; 0 for all.
   *
   * @throws ConfigurationException if it is bad, or set for a method
   */
  public static int subset(URL consumer) {
    return ofWholeReference(SUBSET, consumer);
  }

  /**
   * The default of the setting with this name, as it would be written; empty if there is no such
   * setting.
   */
  public static String defaultOf(String name) {
    return ALL.stream()
        .filter(setting -> setting.name().equals(name))
        .findAny()
        .map(Settings::defaultOf)
        .orElse("");
  }

  static String defaultOf(Setting<?> setting) {
    Object value = setting.defaultValue();
    if (value instanceof Duration time) {
      return String.valueOf(time.toMillis());
    } else if (value instanceof List<?> items) {
      return items.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
    return value instanceof Optional<?> ? "false" : value.toString();
  }

  private static <V> V ofWholeReference(Setting<V> setting, URL consumer) {
    consumer
        .getParameters()
        .forEach(
            (key, value) -> {
              if (key.endsWith("." + setting)) {
                throw ConfigurationException.badValue(
                    key, value, setting + " on the reference, not on a method");
              }
            });
    return setting.from(consumer);
  }

  private static Optional<Path> folder(String text) {
    if (text.equalsIgnoreCase("true")) {
      throw new IllegalArgumentException();
    }
    return text.equalsIgnoreCase("false") ? Optional.empty() : Optional.of(Path.of(text));
  }

  /** Dubbo's names for Bean Validation all begin with {@code jvalidation}. */
  private static boolean validates(String text) {
    if (!Text.isOff(text) && !text.matches("(?i)true|default|jvalidation.*")) {
      throw new IllegalArgumentException();
    }
    return !Text.isOff(text);
  }

  /** Whether the key is a method's {@code oninvoke}, {@code onreturn} or {@code onthrow}. */
  public static boolean namesACallback(String key) {
    return key.matches("[^.]+\\.on(invoke|return|throw)");
  }

  /** Whether a provider may give its consumers this value. */
  static boolean mayBeOffered(Setting<?> setting, String text) {
    return setting == MOCK ? MockSpec.loadsNoClass(text) : setting != AVAILABLE_CHECK;
  }

  /**
   * Parses a value that one call brings as an attachment.
   *
   * @throws RpcException if it is bad
   */
  public static <V> V parseForCall(Setting<V> setting, String text) {
    try {
      return setting.parse("The attachment " + setting, text);
    } catch (ConfigurationException e) {
      throw new RpcException(RpcException.VALIDATION_EXCEPTION, e.getMessage());
    }
  }
}
