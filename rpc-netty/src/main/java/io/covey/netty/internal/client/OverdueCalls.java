package io.covey.netty.internal.client;

import io.covey.internal.call.LateReplies;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * The calls of one connection that have timed out, and whose replies may yet come. Such a reply
 * shows that the provider did the work for nothing. Confined to the connection's I/O thread.
 */
final class OverdueCalls {
  private static final int MAX_CALLS = 10_000;

  /** A reply is given up after this many times its timeout. */
  private static final int PATIENCE = 30;

  private final Map<Long, Overdue> byId = new LinkedHashMap<>();

  private record Overdue(LateReplies listener, long startNanos, long timeoutNanos) {}

  void add(PendingCall call) {
    LateReplies listener = call.lateReplies();
    if (listener != null) {
      long timeout = TimeUnit.MILLISECONDS.toNanos(call.timeoutMillis());
      byId.put(call.id, new Overdue(listener, call.deadlineNanos() - timeout, timeout));
      listener.overdue();
    }
  }

  void answered(long id) {
    Overdue call = byId.remove(id);
    if (call != null) {
      call.listener().came(System.nanoTime() - call.startNanos(), call.timeoutNanos());
    }
  }

  void forgetOld(long nowNanos) {
    for (var oldestFirst = byId.values().iterator(); oldestFirst.hasNext(); ) {
      Overdue call = oldestFirst.next();
      if (byId.size() <= MAX_CALLS
          && nowNanos - call.startNanos() < PATIENCE * call.timeoutNanos()) {
        return;
      }
      oldestFirst.remove();
      call.listener().lost();
    }
  }

  void forgetAll() {
    byId.values().forEach(call -> call.listener().lost());
    byId.clear();
  }
}
