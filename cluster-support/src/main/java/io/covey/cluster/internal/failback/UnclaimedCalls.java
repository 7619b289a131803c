package io.covey.cluster.internal.failback;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.failback.StoredCall.State;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.text.Text;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns once of the calls that an earlier run left and no reference takes up. Thread-safe. */
final class UnclaimedCalls {
  private static final Logger log = LoggerFactory.getLogger(UnclaimedCalls.class);

  /** References that share a folder start one after another. */
  private static final Duration GRACE = Duration.ofSeconds(30);

  private final Path folder;
  private final Clock clock;

  @GuardedBy("this")
  private final Map<String, Integer> countByTarget = new TreeMap<>();

  @GuardedBy("this")
  private boolean counted;

  @GuardedBy("this")
  private Clock.@Nullable Timer timer;

  UnclaimedCalls(Path folder, Clock clock) {
    this.folder = folder;
    this.clock = clock;
  }

  /** Notes that a target has its reference, given all that the store holds. */
  synchronized void claimed(String target, List<StoredCall> stored) {
    if (!counted) {
      counted = true;
      for (StoredCall call : stored) {
        if (call.progress().state() != State.DEAD) {
          countByTarget.merge(call.target(), 1, Integer::sum);
        }
      }
    }
    countByTarget.remove(target);
    if (timer == null && !countByTarget.isEmpty()) {
      timer = clock.schedule(this::report, GRACE);
    }
  }

  synchronized void report() {
    if (timer != null) {
      timer.cancel();
    }
    countByTarget.forEach(
        (target, count) ->
            log.warn(
                "Failback holds {} unsent calls in {} that no reference has taken up."
                    + " They wait for a failback reference to {}",
                count,
                folder,
                Text.printable(target)));
    countByTarget.clear();
  }
}
