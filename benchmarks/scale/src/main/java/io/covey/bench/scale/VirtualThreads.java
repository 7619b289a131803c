package io.covey.bench.scale;

import io.covey.Covey;
import io.covey.ProtocolConfig;
import io.covey.bench.node.Readings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;

/**
 * Many callers on virtual threads, each of whose calls blocks in the service. Consumer and provider
 * share this JVM, and talk over a socket. Needs JDK 21.
 */
public final class VirtualThreads {
  private static final int CALLERS = 5_000;
  private static final Duration BLOCKED = Duration.ofMillis(100);
  private static final Duration WARM_UP = Duration.ofSeconds(10);
  private static final Duration MEASURED = Duration.ofSeconds(10);

  private final AtomicInteger blocked = new AtomicInteger();
  private final AtomicInteger mostBlocked = new AtomicInteger();

  /** A service that waits, as for a database. */
  public interface Slow {
    int answer(int number);
  }

  private VirtualThreads() {}

  /** Takes the provider's {@code threadpool} and a free port, and prints the readings. */
  public static void main(String[] args) {
    try {
      System.out.println(new VirtualThreads().measure(args[0], Integer.parseInt(args[1])).line());
    } catch (Throwable e) {
      e.printStackTrace(System.err);
    }
    Runtime.getRuntime().halt(0);
  }

  private Readings measure(String pool, int port) throws Exception {
    var protocol = ProtocolConfig.onPort(port).host("127.0.0.1").parameter("threadpool", pool);
    Covey.builder("provider").protocol(protocol).build().service(Slow.class, this::block).export();
    Slow slow =
        Covey.builder("consumer").build().reference(Slow.class).url("127.0.0.1:" + port).get();
    Readings warmUp = call(slow, WARM_UP);
    mostBlocked.set(0);
    Path events = Path.of("pinned.jfr");
    Readings round;
    try (var recording = new Recording()) {
      recording.enable("jdk.VirtualThreadPinned").withThreshold(Duration.ZERO).withStackTrace();
      recording.start();
      round = call(slow, MEASURED);
      recording.dump(events);
    }
    return round
        .with("failed_in_warm_up", warmUp.get("failed"))
        .with("most_blocked", mostBlocked.get())
        .with("pinned", RecordingFile.readAllEvents(events).size());
  }

  private int block(int number) {
    mostBlocked.accumulateAndGet(blocked.incrementAndGet(), Math::max);
    try {
      Thread.sleep(BLOCKED.toMillis());
      return number;
    } catch (InterruptedException e) {
      throw new IllegalStateException("Interrupted in mid-call", e);
    } finally {
      blocked.decrementAndGet();
    }
  }

  private static Readings call(Slow slow, Duration time) throws Exception {
    var threads =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    var succeeded = new LongAdder();
    var failed = new LongAdder();
    var ended = new CountDownLatch(CALLERS);
    long start = System.nanoTime();
    for (int i = 0; i < CALLERS; i++) {
      int number = i;
      threads.execute(
          () -> {
            while (System.nanoTime() - start < time.toNanos()) {
              (isAnswered(slow, number) ? succeeded : failed).increment();
            }
            ended.countDown();
          });
    }
    ended.await();
    return new Readings()
        .with(
            "calls_per_second",
            succeeded.doubleValue() * 1e9 / (double) (System.nanoTime() - start))
        .with("succeeded", succeeded.doubleValue())
        .with("failed", failed.doubleValue());
  }

  private static boolean isAnswered(Slow slow, int number) {
    try {
      return slow.answer(number) == number;
    } catch (RuntimeException e) {
      return false;
    }
  }
}
