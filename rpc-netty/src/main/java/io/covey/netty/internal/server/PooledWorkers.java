package io.covey.netty.internal.server;

import io.covey.internal.concurrent.WorkerPool;
import io.covey.internal.protocol.Server;
import io.covey.internal.setting.Setting;
import io.covey.netty.internal.transport.Transport;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The threads that run services, made as the load calls for them. Thread-safe.
 *
 * <p>Room is counted here, not by the executor, so that a job can give up its place before its
 * answer leaves. Otherwise a quick caller could be refused for a thread that is on its way back.
 *
 * <p>Unless {@code queues} is set, the queue is bounded in time too: it absorbs a burst of quick
 * calls, but gives up those that wait behind workers that are stuck. Then there are also a few
 * spare workers, so that one overloaded method does not get the others refused.
 */
final class PooledWorkers implements Workers {
  private static final Setting<Integer> THREADS = Setting.number("threads", 200, 1);
  private static final Setting<Integer> QUEUES = Setting.number("queues", 10_000, 0);

  /** Half the default timeout, so that a caller hears of the refusal before it gives up. */
  private static final long PATIENCE_MILLIS = 500;

  private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS);
  private static final long SWEEP_MILLIS = 50;
  private static final int THREADS_PER_SPARE = 10;

  private final int threads;
  private final int queues;
  private final boolean impatient;
  private final String whyStuck;
  private final Transport transport;
  private final AtomicInteger jobs = new AtomicInteger();
  private final AtomicInteger running = new AtomicInteger();
  private final AtomicLong bytes;
  private final AtomicLong refused;
  private final AtomicBoolean sweepDue = new AtomicBoolean();
  private final WorkerPool executor;
  private final Hogs hogs;
  private final @Nullable PooledWorkers spare;
  private volatile long lastStartNanos = System.nanoTime();

  PooledWorkers(URL url, Transport transport) {
    this.threads = THREADS.from(url);
    this.queues = QUEUES.from(url);
    this.impatient = !isSet(QUEUES, url);
    this.transport = transport;
    this.whyStuck =
        "all workers are busy (threads=%d), and none is free within %d ms"
            .formatted(threads, PATIENCE_MILLIS);
    this.bytes = new AtomicLong();
    this.refused = new AtomicLong();
    this.executor = new WorkerPool(threads, transport.threads("covey-worker"));
    this.hogs =
        new Hogs(threads, () -> executor.running().map(place -> ((Place) place).job.method()));
    this.spare = impatient && threads >= THREADS_PER_SPARE ? new PooledWorkers(this) : null;
  }

  /** The spare workers of a pool. Their bytes and refusals count as that pool's. */
  private PooledWorkers(PooledWorkers main) {
    this.threads = main.threads / THREADS_PER_SPARE;
    this.queues = main.queues;
    this.impatient = true;
    this.transport = main.transport;
    this.bytes = main.bytes;
    this.refused = main.refused;
    this.executor = new WorkerPool(threads, transport.threads("covey-worker"));
    this.hogs = main.hogs;
    this.spare = null;
    this.whyStuck = main.whyStuck;
  }

  static boolean areSizedBy(URL url) {
    return isSet(THREADS, url) || isSet(QUEUES, url);
  }

  private static boolean isSet(Setting<?> setting, URL url) {
    return !url.getParameter(setting.name(), "").isBlank();
  }

  @Override
  public void offer(Job job) {
    var place = new Place(job, System.nanoTime());
    PooledWorkers other = spareFor(job, place.sinceNanos);
    if (other != null && other.jobs.get() < other.threads) {
      other.offer(job);
      return;
    }
    int count = jobs.incrementAndGet();
    long heldBytes = bytes.getAndAdd(job.bytes());
    if (count - threads > queues) {
      place.refuse("all workers are busy (threads=" + threads + ", queues=" + queues + ")");
    } else if (heldBytes > transport.backlogBytes()) {
      place.refuse(transport.backlogFull("requests are being served"));
    } else if (impatient && count > threads && areStuck(place.sinceNanos)) {
      place.giveUp(place.sinceNanos);
    } else if (executor.isClosed()) {
      place.refuse("the service is stopping");
    } else {
      executor.execute(place);
      if (impatient && count > threads) {
        sweepSoon();
      }
    }
  }

  @Override
  public Server.PoolUse use(String name) {
    int busy = running.get();
    return new Server.PoolUse(name, threads, busy, Math.max(0, jobs.get() - busy), refused.get());
  }

  private boolean areStuck(long nowNanos) {
    return running.get() == threads && nowNanos - lastStartNanos > PATIENCE_NANOS;
  }

  /** The spare workers, if another method has crowded this job out of the rest. */
  private @Nullable PooledWorkers spareFor(Job job, long nowNanos) {
    return spare != null && running.get() == threads && hogs.crowdOut(job.method(), nowNanos)
        ? spare
        : null;
  }

  private void sweepSoon() {
    if (!sweepDue.get() && sweepDue.compareAndSet(false, true)) {
      transport.schedule(this::sweep, Duration.ofMillis(SWEEP_MILLIS));
    }
  }

  /** A pause of the whole process ages the queue too, but with quick calls leaves workers free. */
  private void sweep() {
    long now = System.nanoTime();
    while (running.get() == threads
        && executor.oldest() instanceof Place oldest
        && now - oldest.sinceNanos > PATIENCE_NANOS) {
      if (executor.remove(oldest)) {
        oldest.giveUp(now);
      }
    }
    sweepDue.set(false);
    if (executor.oldest() != null) {
      sweepSoon();
    }
  }

  @Override
  public void retire() {
    executor.close();
    if (spare != null) {
      spare.retire();
    }
  }

  @Override
  public void close() {
    executor.abort();
    if (spare != null) {
      spare.close();
    }
  }

  /** A job's share of the room. */
  private final class Place implements Runnable {
    final Job job;
    final long sinceNanos;

    Place(Job job, long sinceNanos) {
      this.job = job;
      this.sinceNanos = sinceNanos;
    }

    @Override
    public void run() {
      long now = System.nanoTime();
      lastStartNanos = now;
      running.incrementAndGet();
      Runnable sequel;
      try {
        sequel = job.run(now);
      } finally {
        running.decrementAndGet();
        free();
      }
      sequel.run();
    }

    /** It will not get one of these workers in time. */
    void giveUp(long nowNanos) {
      PooledWorkers other = spareFor(job, nowNanos);
      if (other == null) {
        refuse(whyStuck);
      } else {
        free();
        other.offer(job);
      }
    }

    void refuse(String why) {
      refused.incrementAndGet();
      free();
      job.refuse(why);
    }

    private void free() {
      bytes.addAndGet(-job.bytes());
      jobs.decrementAndGet();
    }
  }
}
