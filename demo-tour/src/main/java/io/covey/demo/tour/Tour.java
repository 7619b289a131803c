package io.covey.demo.tour;

import java.io.IOException;
import java.util.List;

/**
 * The whole demo: a crash in mid-traffic, then every strategy. Exits 0 if all went as it should.
 */
public final class Tour {
  private Tour() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    boolean keep = List.of(args).equals(List.of("--keep"));
    if (args.length > 0 && !keep) {
      System.err.println(
          "The arguments are "
              + List.of(args)
              + "; expected none, or --keep to leave the fleet running");
      System.exit(2);
    }
    var fleet = new Fleet();
    Runtime.getRuntime().addShutdownHook(new Thread(fleet::close));
    boolean passed = false;
    try {
      passed = run(fleet, keep);
    } catch (IOException | RuntimeException e) {
      if (!fleet.isClosed()) { // After Ctrl-C, children that end are no news.
        e.printStackTrace(System.err);
      }
    }
    System.exit(passed ? 0 : 1);
  }

  private static boolean run(Fleet fleet, boolean keep) throws IOException, InterruptedException {
    System.out.println("ZooKeeper is up on " + fleet.startZooKeeper());
    var crash = new Crash(fleet, System.out);
    crash.startProviders();
    if (keep) {
      KeptFleet.run(fleet, System.out);
      return true;
    }
    boolean noCallFailed = crash.kill(1);
    boolean rowsHeld = new Strategies(fleet, System.out).tour(Row.ALL);
    return noCallFailed && rowsHeld;
  }
}
