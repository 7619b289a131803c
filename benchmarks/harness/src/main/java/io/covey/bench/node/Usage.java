package io.covey.bench.node;

import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;

/** What a JVM holds after a full collection. */
public record Usage(long heapKilobytes, long threads, long descriptors) {
  static Usage measure() {
    var memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return new Usage(
        memory.getHeapMemoryUsage().getUsed() / 1024,
        ManagementFactory.getThreadMXBean().getThreadCount(),
        ManagementFactory.getPlatformMXBean(UnixOperatingSystemMXBean.class)
            .getOpenFileDescriptorCount());
  }

  /** Reads what {@link #line} wrote. */
  public static Usage parse(String line) {
    String[] words = line.split(" ", -1);
    return new Usage(Long.parseLong(words[0]), Long.parseLong(words[1]), Long.parseLong(words[2]));
  }

  String line() {
    return heapKilobytes + " " + threads + " " + descriptors;
  }
}
