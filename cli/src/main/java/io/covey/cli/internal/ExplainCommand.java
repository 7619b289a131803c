package io.covey.cli.internal;

import io.covey.cluster.internal.explain.RouteExplainer;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.router.RouteDecision;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.internal.call.GenericCall;
import io.covey.internal.text.Text;
import io.covey.rpc.GenericService;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "explain",
    description = "Shows a call's settings and routing, without making it.",
    footer = {
      "%nExamples:",
      "  covey explain com.example.Greeter greet",
      "  covey explain com.example.Shop find '[7]' --application web --tag canary"
    })
final class ExplainCommand extends Subcommand {
  @Mixin private CallOptions options = new CallOptions();
  @Mixin private ConsumerOptions consumer = new ConsumerOptions();

  @Option(
      names = "--defaults",
      description = "Also show the settings that nobody has set. JSON always has them.")
  private boolean defaults;

  /**
   * The settings and routing of a call in one service group.
   *
   * @param exceptions the settings in which an attempt on one provider differs from the call
   */
  private record Explanation(
      String service,
      List<Row> settings,
      List<Row> exceptions,
      List<Row> routing,
      List<String> left) {
    Row asRow() {
      return new Row()
          .with("service", service)
          .with("settings", settings)
          .with("provider_settings", exceptions)
          .with("routing", routing)
          .with("left", left);
    }

    void print(Terminal terminal, boolean defaults) {
      terminal.line("Settings of " + service);
      terminal.table(
          settings.stream()
              .filter(row -> defaults || !MethodSettings.BY_DEFAULT.equals(row.cells.get("origin")))
              .toList());
      if (!defaults) {
        terminal.line("All that is not set has its default, which --defaults shows.");
      }
      if (!exceptions.isEmpty()) {
        terminal.line("");
        terminal.line("Settings that differ for a provider");
        terminal.table(exceptions);
      }
      terminal.line("");
      terminal.line("Routing");
      for (Row step : routing) {
        step.cells.forEach(
            (name, value) -> {
              if (!(value instanceof List<?> addresses)) {
                terminal.line(name.equals("router") ? "  " + value : "    " + name + ": " + value);
              } else if (!addresses.isEmpty()) {
                terminal.line(
                    "    "
                        + name
                        + ": "
                        + addresses.stream()
                            .map(String::valueOf)
                            .collect(Collectors.joining(", ")));
              }
            });
      }
      terminal.line("Left: " + (left.isEmpty() ? "nobody" : String.join(", ", left)));
      terminal.line("");
    }
  }

  @Override
  void run(Main main, Terminal terminal) {
    GenericCall call = options.call();
    ServiceName service = options.service();
    var explanations = new ArrayList<Explanation>();
    try (var session = new Session(main.fleet, consumer.settings())) {
      session.requireProviders(session.consumer(service)).stream()
          .collect(
              Collectors.groupingBy(
                  url -> url.getParameter("group", ""), TreeMap::new, Collectors.toList()))
          .forEach(
              (group, listed) -> {
                URL own = session.consumer(service).withParameter("group", group);
                explanations.add(
                    explain(own, session.explainer(own, session.registry()), listed, call));
                if (listed.stream().noneMatch(url -> mayHave(url, call.method()))) {
                  terminal.note(
                      "warning: no provider of "
                          + own.getServiceKey()
                          + " lists the method "
                          + call.method());
                }
              });
    }
    terminal.show(
        explanations.stream().map(Explanation::asRow).toList(),
        () -> explanations.forEach(explanation -> explanation.print(terminal, defaults)));
    if (explanations.stream().allMatch(explanation -> explanation.left().isEmpty())) {
      throw Exit.NO_PROVIDER_LEFT.because("Routing leaves no provider for this call");
    }
  }

  private static boolean mayHave(URL provider, String method) {
    List<String> methods = Text.commaList(provider.getParameter("methods", "*"));
    return methods.contains("*") || methods.contains(method);
  }

  private Explanation explain(
      URL own, RouteExplainer explainer, List<URL> listed, GenericCall call) {
    List<MethodSettings.Effective> ofCall = explainer.settings(call.method()).effective();
    List<Row> settings =
        ofCall.stream()
            .sorted(Comparator.comparing(setting -> !setting.isSet()))
            .map(setting -> describe(setting, new Row()))
            .toList();
    var exceptions = new ArrayList<Row>();
    for (Provider<?> provider : explainer.providers().providers()) {
      provider.settings(call.method()).effectivePerProvider().stream()
          .filter(setting -> !ofCall.contains(setting))
          .forEach(
              setting ->
                  exceptions.add(
                      describe(
                          setting, new Row().with("provider", provider.getUrl().getAddress()))));
    }
    List<String> usable = Session.addresses(explainer.providers());
    List<String> unusable =
        listed.stream()
            .map(URL::getAddress)
            .filter(address -> !usable.contains(address))
            .distinct()
            .toList();
    var routing = new ArrayList<Row>();
    routing.add(
        step(
            "the registry",
            "a provider counts if it is enabled and speaks dubbo:// with Hessian",
            usable,
            unusable));
    List<RouteDecision<GenericService>> decisions = explainer.route(call, options.attachments());
    for (RouteDecision<?> decision : decisions) {
      routing.add(
          step(
              decision.router(),
              decision.why(),
              Session.addresses(decision.kept()),
              Session.addresses(decision.removed())));
    }
    return new Explanation(
        own.getServiceKey(),
        settings,
        exceptions,
        routing,
        Session.addresses(explainer.left(decisions)));
  }

  private static Row describe(MethodSettings.Effective setting, Row row) {
    return row.with("setting", setting.name())
        .with("value", setting.value())
        .with("origin", setting.origin());
  }

  private static Row step(String router, String why, List<String> kept, List<String> removed) {
    return new Row()
        .with("router", router)
        .with("why", why)
        .with("keeps", kept)
        .with("removes", removed);
  }
}
