package io.covey.demo.tour;

import java.util.List;

/**
 * One call of the tour, and what must come of it.
 *
 * @param strategy the id of a reference in tour-consumer.xml
 * @param setup its settings, in words
 * @param fault what the providers are told to do; see {@link FaultyProvider}
 * @param called who must see the call, in alphabetical order
 * @param got what the caller must get
 */
record Row(String strategy, String setup, String fault, String called, String got) {
  /** In the order they run. Once A has crashed, it stays dead. */
  static final List<Row> ALL =
      List.of(
          new Row("failover", "retries=2", "A stalls", "A B", "[B]"),
          new Row("failfast", "", "A stalls", "A", "RpcException: timeout"),
          new Row("failsafe", "", "A stalls", "A", "null"),
          new Row("failback", "on the service alone", "all stall", "A A B B", "null"),
          new Row("forking", "forks=3", "A stalls, B stalls", "A B C", "[C]"),
          new Row("hedging", "hedge.delay=1000", "A stalls", "A B", "[B]"),
          new Row("broadcast", "", "B throws", "A B C", "exception: B is broken"),
          new Row("mock", "fail:return [\"spare\"]", "all stall", "A B C", "[spare]"),
          new Row("mycluster", "the demo's own MyCluster", "A throws", "A B", "[B]"),
          new Row("mergeable", "a group each, partial", "A is slow", "A B C", "[A, B, C]"),
          new Row("zone-aware", "prefers C's registry", "none", "C", "[C]"),
          new Row("mergeable", "a group each, partial", "A crashes, B is slow", "A B C", "[B, C]"),
          new Row("available", "", "A is dead", "B", "[B]"),
          new Row("zone-aware", "prefers C's registry", "A is dead, C is dead", "B", "[B]"));

  static final Row HEADING = new Row("Strategy", "Set-up", "Fault", "Called", "The caller got");

  /** Tells this row's call from all others. */
  String id() {
    return strategy + ": " + fault;
  }

  /** This row as it really went. */
  Row with(List<String> seenBy, String outcome) {
    return new Row(strategy, setup, fault, String.join(" ", seenBy), outcome);
  }

  String line() {
    return "%-12s%-27s%-23s%-10s%s".formatted(strategy, setup, fault, called, got);
  }
}
