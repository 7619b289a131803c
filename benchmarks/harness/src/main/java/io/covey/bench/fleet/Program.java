package io.covey.bench.fleet;

import java.util.List;
import java.util.concurrent.Callable;

/** What the main class of every benchmark does. */
public final class Program {
  private Program() {}

  /**
   * Runs a benchmark and exits: with 0 if it met its targets, 1 if not, and 2 if it could not run.
   * Refuses to run outside the namespace, because Dubbo listens on every address.
   */
  public static void run(Callable<Boolean> benchmark) {
    int status = 2;
    try {
      String namespace = System.getenv().getOrDefault("COVEY_NAMESPACE", "use a script in bin");
      if (namespace.equals("ready")) {
        status = benchmark.call() ? 0 : 1;
      } else {
        System.err.println("There is no network namespace: " + namespace);
      }
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
    } catch (Throwable e) {
      e.printStackTrace(System.err);
    }
    System.exit(status);
  }

  /** Prints a row of a Markdown table. */
  public static void printRow(List<String> cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }

  /** Prints the head of a Markdown table. */
  public static void printHead(List<String> titles) {
    printRow(titles);
    System.out.println("|---".repeat(titles.size()) + "|");
  }
}
