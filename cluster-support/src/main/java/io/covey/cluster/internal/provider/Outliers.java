package io.covey.cluster.internal.provider;

import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Finds providers that do much worse than their peers. It compares method by method, so that what
 * all providers share, such as a slow method or a database that is down, singles nobody out.
 */
final class Outliers {
  /** Fewer recent calls than this say nothing. */
  private static final int ENOUGH_CALLS = 15;

  private static final int ENOUGH_UNANSWERED = 5;

  /** A share of exceptions must stand out by this many standard deviations. */
  private static final double DEVIATIONS = 4.5;

  /** A provider that is slower by less is never an outlier, whatever the ratio. */
  private static final long NOTICEABLE_NANOS = Duration.ofMillis(100).toNanos();

  /**
   * One outlier.
   *
   * @param tooSlowNanos the latency from which a call of that method would be out of line again
   * @param throwing whether it stands out by its exceptions
   */
  record Finding(
      Provider<?> provider, String method, String reason, long tooSlowNanos, boolean throwing) {}

  private record Sample(Provider<?> provider, RecentLoad recent) {}

  private Outliers() {}

  /** Brings each provider's recent figures up to date, and judges them. */
  static List<Finding> among(List<? extends Provider<?>> providers, long sinceLastNanos) {
    var byMethod = new TreeMap<String, List<Sample>>();
    for (Provider<?> provider : providers) {
      provider
          .loads()
          .forEach(
              (method, load) -> {
                load.recent().update(load, sinceLastNanos);
                byMethod
                    .computeIfAbsent(method, m -> new ArrayList<>())
                    .add(new Sample(provider, load.recent()));
              });
    }
    var findings = new ArrayList<Finding>();
    byMethod.forEach((method, samples) -> judge(method, samples, findings));
    byMethod.forEach((method, samples) -> judgeExceptions(method, samples, findings));
    return findings;
  }

  /** Whether it would stand out by its exceptions beside peers that throw none. */
  static boolean throwsOften(Provider<?> provider) {
    for (Map.Entry<String, Load> method : provider.loads().entrySet()) {
      MethodSettings settings = provider.settings(method.getKey());
      int points =
          settings.get(Settings.EJECT) ? settings.get(Settings.EJECT_EXCEPTION_PERCENT) : 0;
      RecentLoad recent = method.getValue().recent();
      if (points > 0 && recent.compared() >= ENOUGH_CALLS && recent.thrownShare() * 100 >= points) {
        return true;
      }
    }
    return false;
  }

  /** Whether it has enough recent calls, and few exceptions in any method. */
  static boolean throwsSeldom(Provider<?> provider) {
    boolean enough = false;
    for (Map.Entry<String, Load> method : provider.loads().entrySet()) {
      int points = provider.settings(method.getKey()).get(Settings.EJECT_EXCEPTION_PERCENT);
      RecentLoad recent = method.getValue().recent();
      if (Math.max(recent.thrownShare(), recent.latestThrownShare()) * 100 > points / 3.0) {
        return false;
      }
      enough |= recent.compared() >= ENOUGH_CALLS;
    }
    return enough;
  }

  private static void judge(String method, List<Sample> samples, List<Finding> findings) {
    List<RecentLoad> telling =
        samples.stream().map(Sample::recent).filter(r -> r.calls() >= ENOUGH_CALLS).toList();
    if (telling.isEmpty()) {
      return;
    }
    double usualFailing = median(telling, RecentLoad::failingPercent);
    double usualNanos = median(telling, RecentLoad::meanNanos);
    boolean someAnswer = telling.stream().anyMatch(recent -> recent.silentNanos() == 0);
    for (Sample sample : samples) {
      RecentLoad recent = sample.recent();
      MethodSettings settings = sample.provider().settings(method);
      int percent = settings.get(Settings.EJECT_FAILURE_PERCENT);
      int factor = settings.get(Settings.EJECT_LATENCY_FACTOR);
      long tooSlow =
          factor == 0
              ? Long.MAX_VALUE
              : (long) Math.max(usualNanos * factor, usualNanos + (double) NOTICEABLE_NANOS);
      boolean enough = recent.calls() >= ENOUGH_CALLS;
      String reason = null;
      if (enough && percent > 0 && recent.failingPercent() >= Math.max(percent, 2 * usualFailing)) {
        reason =
            "%.0f%% of calls fail, against %.0f%%".formatted(recent.failingPercent(), usualFailing);
      } else if (enough && recent.meanNanos() > (double) tooSlow) {
        reason =
            "calls take %.0f ms, against %.0f"
                .formatted(recent.meanNanos() / 1e6, usualNanos / 1e6);
      } else if (someAnswer
          && recent.unanswered() >= ENOUGH_UNANSWERED
          && recent.silentNanos() > tooSlow) {
        // With a long timeout, waiting for failures would trap many more calls.
        reason = "no call has ended for " + recent.silentNanos() / 1_000_000 + " ms";
      }
      if (reason != null) {
        findings.add(
            new Finding(sample.provider(), method, "in " + method + ", " + reason, tooSlow, false));
      }
    }
  }

  private static void judgeExceptions(String method, List<Sample> samples, List<Finding> findings) {
    List<Sample> telling =
        samples.stream().filter(s -> s.recent().compared() >= ENOUGH_CALLS).toList();
    if (telling.isEmpty()) {
      return;
    }
    List<RecentLoad> recents = telling.stream().map(Sample::recent).toList();
    // When all begin to throw, it shows first in the figures of one with a short history.
    double usual =
        Math.max(
            lowerQuartile(recents, RecentLoad::thrownShare),
            lowerQuartile(recents, RecentLoad::latestThrownShare));
    double usualAnswers = median(recents, RecentLoad::compared);
    for (Sample sample : telling) {
      int points = sample.provider().settings(method).get(Settings.EJECT_EXCEPTION_PERCENT);
      double share = sample.recent().thrownShare();
      double mean = (share + usual) / 2;
      double byChance =
          Math.sqrt(mean * (1 - mean) * (1 / sample.recent().compared() + 1 / usualAnswers));
      // After an outage that all shared, a newcomer looks better only for having missed it.
      boolean stillThrows = sample.recent().latestThrownShare() - usual >= points / 200.0;
      if (points > 0
          && stillThrows
          && share - usual >= Math.max(points / 100.0, DEVIATIONS * byChance)) {
        String reason =
            "in %s, %.0f%% of calls throw, against %.0f%%"
                .formatted(method, 100 * share, 100 * usual);
        findings.add(new Finding(sample.provider(), method, reason, Long.MAX_VALUE, true));
      }
    }
  }

  /** Of two in the middle the lower, so that one of two providers can be told from the other. */
  private static double median(List<RecentLoad> recents, ToDoubleFunction<RecentLoad> figure) {
    return sorted(recents, figure)[(recents.size() - 1) / 2];
  }

  /** Unlike the median, it still shows the healthy when most of a fleet is broken. */
  private static double lowerQuartile(
      List<RecentLoad> recents, ToDoubleFunction<RecentLoad> figure) {
    return sorted(recents, figure)[(recents.size() - 1) / 4];
  }

  private static double[] sorted(List<RecentLoad> recents, ToDoubleFunction<RecentLoad> figure) {
    return recents.stream().mapToDouble(figure).sorted().toArray();
  }
}
