package io.covey.bench.node;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import javax.management.JMException;
import javax.management.ObjectName;
import one.profiler.AsyncProfiler;

/** What a JVM can find out about itself. */
public final class Probes {
  private Probes() {}

  /** All bytes allocated on the heap so far, by threads living and ended. */
  public static long allocatedBytes() {
    try {
      // The attribute came with JDK 17.0.9, so the API of release 17 has no method for it.
      var threads = new ObjectName(ManagementFactory.THREAD_MXBEAN_NAME);
      return (Long)
          ManagementFactory.getPlatformMBeanServer()
              .getAttribute(threads, "TotalThreadAllocatedBytes");
    } catch (JMException e) {
      throw new IllegalStateException("Counting allocation needs JDK 17.0.9 or later", e);
    }
  }

  /** The time that the compiler and the collector have taken so far. */
  static Readings ownWork() {
    return new Readings()
        .with("jit_ms", (double) ManagementFactory.getCompilationMXBean().getTotalCompilationTime())
        .with(
            "gc_ms",
            (double)
                ManagementFactory.getGarbageCollectorMXBeans().stream()
                    .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                    .sum());
  }

  static void startProfile(String event) {
    try {
      AsyncProfiler.getInstance()
          .execute("start,event=" + event + (event.equals("cpu") ? ",interval=2ms" : ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Appends collapsed stacks, weighted in nanoseconds or bytes, to a file. */
  static void stopProfile(Path file) {
    try {
      AsyncProfiler profiler = AsyncProfiler.getInstance();
      profiler.stop();
      String stacks = profiler.execute("collapsed,total");
      Files.writeString(file, stacks, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
