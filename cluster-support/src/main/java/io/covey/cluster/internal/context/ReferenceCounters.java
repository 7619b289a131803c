package io.covey.cluster.internal.context;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** Counts the rare events of one reference. A call that goes well touches none. Thread-safe. */
public final class ReferenceCounters {
  public final LongAdder retriesDenied = new LongAdder();
  public final LongAdder hedges = new LongAdder();
  public final LongAdder ejections = new LongAdder();
  public final LongAdder attemptsShed = new LongAdder();
  public final LongAdder exceptionRetries = new LongAdder();
  public final LongAdder failbackDrops = new LongAdder();
  public final LongAdder failbackDeadLetters = new LongAdder();

  /** Goes down again, so it has to be read in one step. */
  public final AtomicLong failbackWaiting = new AtomicLong();
}
