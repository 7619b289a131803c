package io.covey.cli.internal;

import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "services",
    description = "Lists the services, at both discovery levels.",
    footer = {"%nExample:", "  covey services --registry zookeeper://127.0.0.1:2181 --json"})
final class ServicesCommand extends Subcommand {
  @Mixin private ConsumerOptions consumer = new ConsumerOptions();

  @Override
  void run(Main main, Terminal terminal) {
    var services = new LinkedHashMap<String, List<URL>>();
    try (var session = new Session(main.fleet, consumer.settings())) {
      session
          .allProviders()
          .forEach(
              (name, providers) -> {
                if (providers.isEmpty()) {
                  services.put(name, List.of());
                }
                providers.forEach(
                    url ->
                        services
                            .computeIfAbsent(url.getServiceKey(), key -> new ArrayList<>())
                            .add(url));
              });
    }
    var rows = new ArrayList<Row>();
    services.forEach(
        (name, providers) ->
            rows.add(
                new Row()
                    .with("service", name)
                    .with("providers", providers.stream().map(URL::getAddress).distinct().count())
                    .with(
                        "applications",
                        providers.stream()
                            .map(url -> url.getParameter("application"))
                            .filter(Objects::nonNull)
                            .distinct()
                            .sorted()
                            .toList())));
    terminal.show(rows, "No services");
  }
}
