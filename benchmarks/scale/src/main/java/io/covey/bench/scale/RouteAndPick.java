package io.covey.bench.scale;

import static java.util.Objects.requireNonNull;

import io.covey.bench.node.Echo;
import io.covey.bench.node.Readings;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.RunnerException;

/** The time of one call through the consumer pipeline, with a tag rule and a condition rule on. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
@Fork(1)
public class RouteAndPick {
  @Param({"random", "adaptive"})
  String balancer = "";

  @Param({"10", "10000"})
  int providers;

  private final Stage stage = new Stage();
  private @Nullable Invoker<Echo> reference;

  /** Takes the balancer and the number of providers, and prints the reading. */
  public static void main(String[] args) throws RunnerException {
    double nanos = Jmh.score(RouteAndPick.class, "balancer", args[0], "providers", args[1]);
    System.out.println(new Readings().with("ns", nanos).line());
  }

  @Setup
  public void refer() {
    List<URL> urls =
        IntStream.range(0, providers).mapToObj(Stage::provider).map(URL::valueOf).toList();
    reference = stage.refer(new StubRegistry(urls, Stage.RULES, stage.control), balancer);
  }

  @Benchmark
  public URL call() {
    return stage.call(requireNonNull(reference));
  }

  @TearDown
  public void close() {
    stage.close();
  }
}
