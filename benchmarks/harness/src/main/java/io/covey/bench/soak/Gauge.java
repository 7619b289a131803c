package io.covey.bench.soak;

import io.covey.bench.node.Usage;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * Something that must not grow.
 *
 * @param slack how much growth is noise: pools that fill on demand, providers that are on their way
 *     out
 */
record Gauge(String name, ToLongFunction<Usage> reading, long slack) {
  static final List<Gauge> ALL =
      List.of(
          new Gauge("heap after GC, KB", Usage::heapKilobytes, 2048),
          new Gauge("threads", Usage::threads, 10),
          new Gauge("file descriptors", Usage::descriptors, 4));

  /** The median of each third of the samples. */
  List<Long> thirds(List<Usage> samples) {
    int size = samples.size() / 3;
    return IntStream.range(0, 3)
        .mapToObj(third -> samples.subList(third * size, (third + 1) * size))
        .map(part -> part.stream().mapToLong(reading).sorted().toArray()[size / 2])
        .toList();
  }

  boolean isFlat(List<Long> thirds) {
    return thirds.get(2) - thirds.get(0) <= slack;
  }
}
