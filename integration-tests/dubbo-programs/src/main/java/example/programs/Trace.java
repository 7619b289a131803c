package example.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** The steps of the call that a program is making. */
final class Trace {
  private static final BlockingQueue<String> STEPS = new LinkedBlockingQueue<>();

  private Trace() {}

  static void add(String step) {
    STEPS.add(step);
  }

  static List<String> take() {
    var steps = new ArrayList<String>();
    STEPS.drainTo(steps);
    return steps;
  }

  /** Waits for a step that starts like this, and returns all up to it. */
  static List<String> until(String last) throws InterruptedException {
    var steps = new ArrayList<String>();
    while (steps.isEmpty() || !steps.get(steps.size() - 1).startsWith(last)) {
      steps.add(
          Objects.requireNonNull(
              STEPS.poll(30, TimeUnit.SECONDS), () -> "no " + last + " after " + steps));
    }
    return steps;
  }
}
