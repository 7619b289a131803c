package io.covey.cluster.internal.router;

import io.covey.cluster.Router;
import io.covey.cluster.internal.rule.RoutingRules;
import io.covey.internal.bridge.Bridge;
import io.covey.internal.bridge.ReferenceRouter;
import io.covey.internal.concurrent.Teardown;
import io.covey.internal.extension.Activation;
import io.covey.internal.extension.Extensions;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which routers a reference has, and how they line up with the rules of the moment. */
public final class Routers {
  private static final Set<String> BUILT_IN =
      Set.of("condition", "tag", "service", "provider-app", "app");

  private final URL consumer;
  private final List<String> listed;
  private final List<ExtensionStep> extensions;

  /** Throws {@link ConfigurationException} if a router's name or setting is bad. */
  public Routers(URL consumer, Extensions extensions) {
    this.consumer = consumer;
    this.listed = Text.commaList(consumer.getParameter("router"));
    List<String> ofUsers = listed.stream().filter(name -> !BUILT_IN.contains(name)).toList();
    List<Router> active = Activation.of(extensions.of(Router.class), "router", ofUsers, consumer);
    this.extensions =
        Bridge.installed().routersOf(consumer, active).stream()
            .sorted(Comparator.comparingInt(Router::getPriority))
            .map(router -> new ExtensionStep(router, consumer))
            .toList();
    TagStep.FORCE.from(consumer); // Read now, so that a bad value fails start-up.
  }

  /** The chain for providers at fixed addresses, which no rule and no tag concerns. */
  public RouterChain withoutRules() {
    return new RouterChain(List.copyOf(extensions));
  }

  /** Tells the routers that were made for this reference that it has been closed. */
  public void close() {
    for (ExtensionStep step : extensions) {
      if (step.router() instanceof ReferenceRouter own) {
        Teardown.step("Stopping the router " + own, own::close);
      }
    }
  }

  /** The chain under these rules, for a consumer whose parameters other rules have overridden. */
  public RouterChain with(RoutingRules rules, Map<String, String> overrides) {
    var steps = new ArrayList<RouteStep>();
    add(rules.legacy(), steps);
    if (isOn("tag")) {
      steps.add(new TagStep(rules.tags(), consumer.withParameters(overrides)));
    }
    rules.conditions().forEach(rule -> add(rule, steps));
    steps.addAll(extensions);
    return new RouterChain(List.copyOf(steps));
  }

  private void add(RoutingRules.Conditions rule, List<RouteStep> steps) {
    if (isOn(rule.router())) {
      rule.conditions().forEach(c -> steps.add(new ConditionStep(c, rule.node(), consumer)));
    }
  }

  private boolean isOn(String router) {
    return !listed.contains('-' + router)
        && (listed.contains(router) || !listed.contains("-default"));
  }
}
