package io.covey.cli.internal;

import io.covey.bootstrap.internal.parts.ApplicationParts;
import io.covey.cluster.internal.rule.RuleBook;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.Futures;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.registry.internal.Levels;
import io.covey.registry.internal.store.EntryUrls;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "providers",
    description = "Lists a service's providers, and asks each for an echo.",
    footer = {
      "%nExamples:",
      "  covey providers com.example.Greeter",
      "  covey providers eu/com.example.Shop:2.0 --no-echo"
    })
final class ProvidersCommand extends Subcommand {
  private static final Setting<Duration> TIMEOUT = Setting.millis("timeout", 3_000, 1);

  @Parameters(
      paramLabel = "SERVICE",
      description = "[group/]interface[:version]. A part that is left out matches any.")
  private String service = "";

  @Option(names = "--no-echo", description = "Only list them.")
  private boolean noEcho;

  @Option(
      names = "--details",
      description = "Also show each one's methods and labels. JSON always has them.")
  private boolean details;

  @Mixin private ConsumerOptions consumer = new ConsumerOptions();

  /** How a provider answered; the time is null unless it did. */
  private record Echo(String outcome, @Nullable Double millis, @Nullable String problem) {
    static final Echo NOT_ASKED = new Echo("not asked", null, null);
  }

  @Override
  void run(Main main, Terminal terminal) {
    ServiceName name = ServiceName.parse(service).widened();
    try (var session = new Session(main.fleet, consumer.settings())) {
      URL own = session.consumer(name);
      List<URL> providers = session.requireProviders(own);
      Set<URL> entries =
          Set.copyOf(
              session.providers(own.withParameter(Levels.MIGRATION.name(), "FORCE_INTERFACE")));
      var options = new AttemptOptions((int) TIMEOUT.from(own).toMillis(), false);
      var asked = providers.stream().map(url -> echo(session.parts, url, options)).toList();
      List<Echo> echoes = asked.stream().map(CompletableFuture::join).toList();
      RuleBook book = session.ruleBook(terminal);
      var rows = new ArrayList<Row>();
      for (int i = 0; i < providers.size(); i++) {
        URL provider = providers.get(i);
        Standing standing = Standing.of(book, session.consumer(ServiceName.of(provider)), provider);
        rows.add(row(provider, standing, entries.contains(provider), echoes.get(i)));
      }
      terminal.show(rows, () -> print(rows, terminal));
      long silent = echoes.stream().filter(echo -> echo.problem() != null).count();
      if (silent > 0) {
        throw Exit.FAILED.because(
            silent + " of " + providers.size() + " providers did not answer $echo");
      }
    }
  }

  private void print(List<Row> rows, Terminal terminal) {
    terminal.table(
        rows.stream()
            .map(
                row ->
                    row.only(
                        "address",
                        "state",
                        "weight",
                        "tag",
                        "application",
                        "group",
                        "version",
                        "level",
                        "echo",
                        "echo_ms",
                        "rules",
                        "problem"))
            .toList());
    if (details) {
      for (Row row : rows) {
        terminal.line("");
        terminal.line(row.cells.get("protocol") + "://" + row.cells.get("address"));
        terminal.line("  methods: " + Terminal.cell(row.cells.get("methods")));
        terminal.line("  labels:  " + Terminal.cell(row.cells.get("labels")));
      }
    }
  }

  /** Every parameter is a label that rules can match. */
  private static List<String> labels(URL provider) {
    return provider.getParameters().entrySet().stream()
        .filter(label -> !label.getKey().equals("methods"))
        .map(
            label ->
                label.getKey() + '=' + (URL.isSecret(label.getKey()) ? "***" : label.getValue()))
        .toList();
  }

  private static Row row(URL provider, Standing standing, boolean hasEntry, Echo echo) {
    return new Row()
        .with("address", provider.getAddress())
        .with("protocol", provider.getProtocol())
        .with("application", provider.getParameter("application"))
        .with("group", provider.getGroup())
        .with("version", provider.getVersion())
        .with("weight", standing.weight())
        .with("tag", standing.tag())
        .with("enabled", !"false".equalsIgnoreCase(provider.getParameter(EntryUrls.ENABLED)))
        .with("level", hasEntry ? "interface" : "application")
        .with("echo", echo.outcome())
        .with("echo_ms", echo.millis())
        .with("problem", echo.problem())
        .with("state", standing.state())
        .with("rules", standing.rules())
        .with("methods", Text.commaList(provider.getParameter("methods")))
        .with("labels", labels(provider));
  }

  private CompletableFuture<Echo> echo(
      ApplicationParts parts, URL provider, AttemptOptions options) {
    if (noEcho || !provider.getProtocol().equals("dubbo")) {
      return CompletableFuture.completedFuture(Echo.NOT_ASKED);
    }
    return Futures.guard(
            () -> {
              var service = ServiceDescriptor.generic(provider.getServiceInterface());
              var scope =
                  new CallScope(
                      service,
                      parts.protocol().codec(service),
                      parts.environment().callbacks(),
                      null);
              Invocation echo =
                  new Invocation(
                          scope,
                          new Arguments(MethodDescriptor.ECHO, new Object[] {"covey"}),
                          Map.of())
                      .asAttempt(options);
              Invoker<?> invoker = parts.protocol().refer(service, provider);
              // The first echo includes connecting and loading classes, so the second is timed.
              return timed(invoker, echo).thenCompose(first -> timed(invoker, echo));
            })
        .exceptionally(
            e -> new Echo("failed", null, Text.printable(Futures.unwrap(e).getMessage())));
  }

  private static CompletableFuture<Echo> timed(Invoker<?> invoker, Invocation echo) {
    long start = System.nanoTime();
    return Futures.invoke(invoker, echo)
        .thenApply(
            result ->
                result.hasException()
                    ? new Echo("failed", null, "threw " + Text.printable(result.getException()))
                    : new Echo("ok", Row.millis(System.nanoTime() - start), null));
  }
}
