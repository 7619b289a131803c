package io.covey.cluster.internal.strategy;

import io.covey.internal.call.Refusal;
import io.covey.internal.text.Text;
import io.covey.rpc.Attempt;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.RpcException;
import java.util.List;

/** Makes the failure of a whole call out of its failed attempts. */
public final class FailureStory {
  private FailureStory() {}

  /**
   * Lists the attempts, and says why no more followed.
   *
   * @param failures at least one
   * @param othersMayHaveRun whether the call has attempts that are pending or have succeeded
   */
  static RpcException of(
      Invocation invocation,
      String reason,
      List<Attempt> failures,
      boolean othersMayHaveRun,
      List<String> notes) {
    RpcException cause =
        failures.stream().map(Attempt::failure).reduce(FailureStory::moreTelling).orElseThrow();
    boolean noneRan =
        !othersMayHaveRun && failures.stream().allMatch(attempt -> didNotRun(attempt.failure()));
    FailureKind kind =
        cause.getKind().didNotRun() && !noneRan ? FailureKind.OUTCOME_UNKNOWN : cause.getKind();
    var story =
        new StringBuilder("Call to " + invocation + " failed, and stopped because " + reason);
    for (int i = 0; i < failures.size(); i++) {
      story.append("\n  attempt ").append(i + 1).append(" on ").append(failures.get(i));
    }
    notes.forEach(note -> story.append("\n  ").append(note));
    return new RpcException(cause.getCode(), kind, story.toString(), cause, failures);
  }

  /**
   * Picks the cause to report. The failure of a sent attempt is preferred to an unsent one. That is
   * preferred to a provider that lacks the method, and that to a business exception. The later wins
   * a tie.
   */
  public static RpcException moreTelling(RpcException earlier, RpcException later) {
    return rank(later) < rank(earlier) ? earlier : later;
  }

  private static int rank(RpcException failure) {
    if (failure.isBiz()) {
      return 0;
    } else if (failure.refusal().isLasting()) {
      return 1;
    }
    return failure.getKind() == FailureKind.NOT_SENT ? 2 : 3;
  }

  /** Whether an attempt provably did not run, even if its kind only says that it is futile. */
  static boolean didNotRun(RpcException failure) {
    return failure.getKind().didNotRun() || failure.refusal() != Refusal.NONE;
  }

  /**
   * Whether a whole call ran nowhere, and might be served by other providers than those that it
   * had.
   */
  public static boolean mayGoElsewhere(RpcException failure) {
    return failure.getKind().didNotRun()
        || (failure.getCause() instanceof RpcException cause && cause.refusal().isLasting());
  }

  /** A failure's message for the log. */
  public static String oneLine(Throwable failure) {
    return Text.printable(RpcException.from(failure).getMessage());
  }

  /** A business exception, for a strategy to which it is a failure. */
  static RpcException threw(Throwable thrown) {
    return new RpcException(
        RpcException.BIZ_EXCEPTION,
        FailureKind.OUTCOME_UNKNOWN,
        "threw " + Text.of(thrown),
        thrown);
  }
}
