package io.covey.bench.scale;

import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs one case of a JMH benchmark. */
final class Jmh {
  private Jmh() {}

  /** Takes the name and the value of each parameter in turn. */
  static double score(Class<?> benchmark, String... parameters) throws RunnerException {
    var options =
        new OptionsBuilder().include(benchmark.getName()).shouldFailOnError(true).output("jmh.log");
    for (int i = 0; i < parameters.length; i += 2) {
      options.param(parameters[i], parameters[i + 1]);
    }
    return new Runner(options.build()).runSingle().getPrimaryResult().getScore();
  }
}
