package io.covey.demo.tour;

import io.covey.rpc.RpcException;
import java.io.IOException;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.springframework.context.support.GenericXmlApplicationContext;
import org.springframework.core.env.MapPropertySource;

/** Makes each row's call to three faulty providers, prints what happened, and checks it. */
final class Strategies {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final long POLL_MILLIS = 50;

  private final Fleet fleet;
  private final PrintStream out;
  private final Ledger ledger;
  private final List<Jvm> providers = new ArrayList<>();

  Strategies(Fleet fleet, PrintStream out) {
    this.fleet = fleet;
    this.out = out;
    this.ledger = new Ledger(fleet.file("ledger"));
  }

  /** Returns whether every row went as it says. */
  boolean tour(List<Row> rows) throws IOException, InterruptedException {
    out.printf("%nThree new providers, A, B and C, answer with their names and note each call.%n");
    out.printf("The balancer always picks the first one on offer.%n%n");
    startProviders();
    var outcomes = new ArrayList<String>();
    try (var consumer = new GenericXmlApplicationContext()) {
      var properties = new MapPropertySource("tour", Map.of("demo.zookeeper", fleet.address()));
      consumer.getEnvironment().getPropertySources().addFirst(properties);
      consumer.load("tour-consumer.xml");
      consumer.refresh();
      // Connecting and loading classes must not count against the short timeouts of the rows.
      consumer.getBean("broadcast", Probe.class).ask("warm-up", "none");

      out.println(Row.HEADING.line());
      for (Row row : rows) {
        providers.stream()
            .filter(p -> row.fault().contains(p.name() + " is dead"))
            .forEach(Jvm::kill);
        String outcome = call(consumer.getBean(row.strategy(), Probe.class), row);
        outcomes.add(outcome);
        out.println(row.with(awaitArrivals(row), outcome).line());
      }
    }
    return check(rows, outcomes, ledger, out);
  }

  /** Reads the ledger afresh, so that an attempt too many counts even if it came late. */
  static boolean check(List<Row> rows, List<String> outcomes, Ledger ledger, PrintStream out)
      throws IOException {
    int right = 0;
    for (int i = 0; i < rows.size(); i++) {
      Row expected = rows.get(i);
      Row actual = expected.with(ledger.whoSaw(expected.id()), outcomes.get(i));
      if (actual.equals(expected)) {
        right++;
      } else {
        out.printf("%nExpected  %s%nbut saw   %s%n", expected.line(), actual.line());
      }
    }
    out.printf("%n%d of %d outcomes are as expected.%n", right, rows.size());
    return right == rows.size();
  }

  /**
   * Ports ascend, because broadcast and available go by address. They lie below those that the
   * system hands out, so no outgoing connection takes one while its JVM starts.
   */
  private void startProviders() throws IOException, InterruptedException {
    int port = ThreadLocalRandom.current().nextInt(22_000, 30_000);
    for (String name : List.of("A", "B", "C")) {
      port = freePortAfter(port);
      Map<String, String> properties =
          Map.of(
              "demo.port", String.valueOf(port),
              "demo.zone", name.equals("C") ? "near" : "far",
              "demo.ledger", ledger.file().toString());
      providers.add(fleet.start(name, FaultyProvider.class, properties));
    }
    for (Jvm provider : providers) {
      provider.nextLine();
    }
  }

  private static int freePortAfter(int port) throws IOException {
    try (var socket = new ServerSocket(port + 1, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (BindException taken) {
      return freePortAfter(port + 1);
    }
  }

  private static String call(Probe probe, Row row) {
    try {
      return String.valueOf(probe.ask(row.id(), row.fault()));
    } catch (RpcException e) {
      return "RpcException: " + (e.isTimeout() ? "timeout" : e.getMessage());
    } catch (IllegalStateException e) {
      return "exception: " + e.getMessage();
    }
  }

  /** Forks and background retries may arrive after the caller has its answer. */
  private List<String> awaitArrivals(Row row) throws IOException, InterruptedException {
    int expected = row.called().split(" ", -1).length;
    Instant deadline = Instant.now().plus(PATIENCE);
    while (ledger.whoSaw(row.id()).size() < expected && Instant.now().isBefore(deadline)) {
      Thread.sleep(POLL_MILLIS);
    }
    return ledger.whoSaw(row.id());
  }
}
