package io.covey.cluster.internal.limit;

/**
 * Looks for the number of pending calls at which a queue exists, so that the provider is never
 * idle, but takes only a small part of the callers' time. Not thread-safe.
 *
 * <p>While calls queue, their latency is in proportion to their number. So after each round the
 * limit is scaled towards the latency that is wanted. A round goes by the calls that began in it,
 * and so sees what the last change did.
 *
 * <p>Callers differ in how long they wait, so latency is measured as a share of the caller's
 * timeout, and the limit as a <em>depth</em>: pending calls for each nanosecond of that timeout.
 */
final class LimitSearch {
  private static final int FEWEST_ANSWERS = 4;
  private static final double DEEPEST_CUT = 0.5;
  private static final double GREATEST_GROWTH = 4;

  /** Where nearly all answers are late, nothing can be learnt of the calls' own latency. */
  private static final double HOPELESS = 0.9;

  /** Cuts have helped if they bring latency down to this part. */
  private static final double QUICKER = 0.8;

  /** Noise can pass for the calls' own latency, so that is slowly forgotten, and found again. */
  private static final double KEPT_EACH_ROUND = 0.98;

  /**
   * Calls of earlier rounds that raise the mean by this factor have been overtaken by later ones.
   */
  private static final double UNFAIR = 1.5;

  private final double queueShare;
  private final double knownShare;
  private double depth;

  /** The share of the timeout that calls take with no queue, as far as that has shown. */
  private double ownShare;

  private double lowestShare = 1;

  // The cuts that have not helped so far, and where they began.
  private int cuts;
  private double depthBeforeCuts;
  private double shareBeforeCuts;

  /** When the limit was last lowered by much. */
  private long cutNanos;

  private long roundStart;
  private int answers;
  private double shares;
  private double shallowestAsked;
  private double deepestAsked;
  private boolean metBacklog;
  private boolean backlogMoves;

  // Calls from an earlier round, but since the last cut. Under an unfair lock only they show a
  // queue.
  private int stragglers;
  private double stragglersShares;

  /**
   * Starts from the provider's measured speed.
   *
   * @param knownShare the share of the timeout that calls took at their best
   * @param queueShare the share of the rest for which a call may queue
   */
  LimitSearch(double answersPerNano, double knownShare, double queueShare, long nowNanos) {
    this.queueShare = queueShare;
    this.knownShare = knownShare < HOPELESS ? knownShare : 0;
    this.ownShare = this.knownShare;
    this.depth = answersPerNano * wantedShare();
    this.roundStart = nowNanos;
    this.cutNanos = nowNanos;
  }

  private double wantedShare() {
    return ownShare + (1 - ownShare) * queueShare;
  }

  /** For a caller that waits this long. */
  int limit(long allowedNanos) {
    return (int) Math.max(1, depth * (double) allowedNanos + 0.5);
  }

  /** Notes that a call wanted to join this many. */
  void asked(int pending, long allowedNanos) {
    double wanted = (pending + 1.0) / (double) allowedNanos;
    shallowestAsked = deepestAsked == 0 ? wanted : Math.min(shallowestAsked, wanted);
    deepestAsked = Math.max(deepestAsked, wanted);
  }

  /** Notes that a call was admitted although the limit had been reached. */
  void admittedBeyond() {
    metBacklog = true;
  }

  /** Whether calls take longer than is wanted. */
  boolean isCutting() {
    return cuts > 0;
  }

  void answered(long elapsedNanos, long allowedNanos, long nowNanos) {
    long roundNanos = nowNanos - roundStart;
    double took = Math.min(1, (double) elapsedNanos / (double) allowedNanos);
    if (elapsedNanos > roundNanos) {
      backlogMoves |= elapsedNanos > allowedNanos;
      if (elapsedNanos <= nowNanos - cutNanos) {
        stragglers++;
        stragglersShares += took;
      }
      return;
    }
    answers++;
    shares += took;
    double share = shares / answers;
    // Quick calls end first, so a round that is too short would see only those.
    boolean telling =
        answers >= Math.max(FEWEST_ANSWERS, 2L * limit(allowedNanos))
            && (double) roundNanos >= 2 * share * (double) allowedNanos;
    if (telling || roundNanos >= allowedNanos) {
      // Under an unfair lock a call can pass a backlog, and then says nothing of its length.
      if (!(metBacklog && backlogMoves)) {
        double before = depth;
        double ofAll = (shares + stragglersShares) / (answers + stragglers);
        adjust(ofAll > UNFAIR * share ? ofAll : share);
        cutNanos = depth < QUICKER * before ? nowNanos : cutNanos;
      }
      depth = Math.max(depth, 0.1 / (double) allowedNanos);
      roundStart = nowNanos;
      answers = 0;
      shares = 0;
      stragglers = 0;
      stragglersShares = 0;
      shallowestAsked = 0;
      deepestAsked = 0;
      metBacklog = false;
      backlogMoves = false;
    }
  }

  private void adjust(double share) {
    boolean queueing = share > ownShare * 1.1;
    ownShare =
        Math.min(share, Math.max(knownShare, queueing ? ownShare * KEPT_EACH_ROUND : ownShare));
    lowestShare = Math.min(lowestShare, share);
    // The root halves each step, since other consumers are taking the same one.
    double factor = Math.sqrt(wantedShare() / Math.max(share, Double.MIN_NORMAL));
    if (!queueing) {
      // The provider may be far from busy, so it takes the largest step that cannot make calls
      // late.
      factor = Math.max(factor, Math.min(1.5, HOPELESS / Math.max(share, Double.MIN_NORMAL)));
    }
    if (factor >= 1) {
      cuts = 0;
      // It grows from what was used. Calls that stayed all round and held nobody up come on top.
      double used = Math.max(shallowestAsked, Math.min(depth, deepestAsked));
      depth = Math.max(depth, used * Math.min(factor, GREATEST_GROWTH));
    } else if (metBacklog) {
      cuts = 0; // The limit has not had its effect yet.
    } else if (cutsWereFruitless(share)) {
      ownShare = lowestShare;
      lowestShare = 1;
      depth = depthBeforeCuts;
      cuts = 0;
    } else {
      cut(factor, share);
    }
  }

  private void cut(double factor, double share) {
    if (cuts == 0 || share < QUICKER * shareBeforeCuts || shareBeforeCuts >= HOPELESS) {
      cuts = 0;
      depthBeforeCuts = depth;
      shareBeforeCuts = share;
    }
    // Small cuts that do not help would take long to show it, with the provider partly idle.
    double step = ++cuts > 2 ? Math.min(factor, QUICKER) : factor;
    depth =
        (deepestAsked > 0 ? Math.min(depth, deepestAsked) : depth) * Math.max(step, DEEPEST_CUT);
  }

  /** If fewer calls are no quicker, the time was not spent in a queue. */
  private boolean cutsWereFruitless(double share) {
    return cuts > 0
        && depth <= depthBeforeCuts / 2
        && share >= QUICKER * shareBeforeCuts
        && shareBeforeCuts < HOPELESS;
  }
}
