package io.covey.cli.internal;

import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import picocli.CommandLine.Command;

@Command(
    name = "applications",
    description = "Lists the applications, with what each provides and consumes.",
    footer = {"%nExample:", "  covey applications --json"})
final class ApplicationsCommand extends Subcommand {
  /** What is known of one application. */
  private static final class Seen {
    final Set<String> providerAddresses = new TreeSet<>();
    final Set<String> consumerProcesses = new TreeSet<>();
    final Set<String> provides = new TreeSet<>();
    final Set<String> consumes = new TreeSet<>();

    /**
     * A process that does both is in both sets, and nothing that it registers ties the two
     * together.
     */
    int instances() {
      return Math.max(providerAddresses.size(), consumerProcesses.size());
    }
  }

  @Override
  void run(Main main, Terminal terminal) {
    var byName = new TreeMap<String, Seen>();
    Function<URL, Seen> of =
        url -> byName.computeIfAbsent(url.getParameter("application", ""), name -> new Seen());
    try (var session = new Session(main.fleet)) {
      session
          .allProviders()
          .forEach(
              (name, providers) -> {
                for (URL provider : providers) {
                  of.apply(provider).providerAddresses.add(provider.getAddress());
                  of.apply(provider).provides.add(provider.getServiceKey());
                }
                for (URL consumer : session.consumers(new ServiceName("*", name, "*"))) {
                  of.apply(consumer)
                      .consumerProcesses
                      .add(consumer.getHost() + ' ' + consumer.getParameter("pid"));
                  of.apply(consumer).consumes.add(consumer.getServiceKey());
                }
              });
    }
    var rows = new ArrayList<Row>();
    byName.forEach(
        (name, seen) ->
            rows.add(
                new Row()
                    .with("application", name)
                    .with("instances", seen.instances())
                    .with("provides", seen.provides)
                    .with("consumes", seen.consumes)));
    terminal.show(rows, "No applications");
  }
}
