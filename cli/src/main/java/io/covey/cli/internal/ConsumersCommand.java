package io.covey.cli.internal;

import io.covey.rpc.URL;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "consumers",
    description = "Lists the consumers that have registered for a service.",
    footer = {"%nExample:", "  covey consumers com.example.Greeter"})
final class ConsumersCommand extends Subcommand {
  @Parameters(
      paramLabel = "SERVICE",
      description = "[group/]interface[:version]. A part that is left out matches any.")
  private String service = "";

  @Override
  void run(Main main, Terminal terminal) {
    ServiceName name = ServiceName.parse(service).widened();
    try (var session = new Session(main.fleet)) {
      List<Row> rows =
          session.consumers(name).stream()
              .sorted(
                  Comparator.comparing((URL url) -> url.getParameter("application", ""))
                      .thenComparing(URL::getHost))
              .map(ConsumersCommand::row)
              .toList();
      boolean nacos = session.registry().getUrl().getProtocol().equals("nacos");
      terminal.show(
          rows,
          "No consumer has registered"
              + (nacos ? "; in Nacos they do so only with register-consumer-url=true" : ""));
    }
  }

  private static Row row(URL consumer) {
    String started = consumer.getParameter("timestamp", "");
    return new Row()
        .with("application", consumer.getParameter("application"))
        .with("host", consumer.getHost())
        .with("pid", consumer.getParameter("pid"))
        .with("group", consumer.getGroup())
        .with("version", consumer.getVersion())
        .with("tag", consumer.getParameter(ConsumerOptions.TAG))
        .with(
            "since",
            started.matches("[0-9]{1,15}")
                ? Instant.ofEpochSecond(Long.parseLong(started) / 1000).toString()
                : null);
  }
}
