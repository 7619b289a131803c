package io.covey.cluster.internal.rule;

import static java.util.Objects.requireNonNull;

import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;

/** The routing rules of one reference. Used on the control executor only. */
public final class RoutingRules {
  /** Bounds the watches that the contents of a registry can make a consumer set. */
  private static final int MAX_APPLICATIONS = 256;

  private final String ownApplication;
  private final WatchedRule.Source source;
  private final WatchedRule<List<Condition>> legacy;
  private final WatchedRule<List<Condition>> ofService;
  private final WatchedRule<List<Condition>> ofConsumer;
  private final Map<String, OfProvider> ofProviders = new TreeMap<>();

  private record OfProvider(WatchedRule<List<Condition>> conditions, WatchedRule<TagRule> tags) {
    void cancel() {
      conditions.cancel();
      tags.cancel();
    }
  }

  /**
   * The conditions of one rule.
   *
   * @param router the name by which {@code router="-name"} turns it off
   */
  public record Conditions(String router, String node, List<Condition> conditions) {}

  /** Starts watching; {@code onChange} runs on the control executor. */
  public RoutingRules(URL consumer, Registry registry, Executor control, Runnable onChange) {
    ownApplication = consumer.getParameter("application", "");
    source = new WatchedRule.Source(registry, control, onChange);
    legacy = source.urls(consumer, Registry.Category.ROUTERS, Condition::parseLegacy);
    ofService = watchConditions(ConfigRules.nodeName(consumer));
    ofConsumer = watchConditions(ownApplication);
  }

  private WatchedRule<List<Condition>> watchConditions(String name) {
    return source.text(name + ".condition-router", List.of(), Condition::parseRule);
  }

  /** Watches the rules of the providers' applications, and no longer those of others. */
  public void follow(List<URL> providers) {
    Set<String> applications =
        providers.stream()
            .map(url -> url.getParameter("application", ""))
            .distinct()
            .filter(name -> name.matches("[^/\\p{Cntrl}]+"))
            .limit(MAX_APPLICATIONS)
            .collect(Collectors.toSet());
    for (String gone : List.copyOf(ofProviders.keySet())) {
      if (!applications.contains(gone)) {
        requireNonNull(ofProviders.remove(gone)).cancel();
      }
    }
    for (String name : applications) {
      ofProviders.computeIfAbsent(
          name,
          unused ->
              new OfProvider(
                  watchConditions(name),
                  source.text(name + ".tag-router", TagRule.NONE, TagRule::parse)));
    }
  }

  public boolean isLoaded() {
    return legacy.isLoaded()
        && ofService.isLoaded()
        && ofConsumer.isLoaded()
        && ofProviders.values().stream()
            .allMatch(p -> p.conditions().isLoaded() && p.tags().isLoaded());
  }

  /** The rules in the old style, which come before tags. */
  public Conditions legacy() {
    return new Conditions("condition", legacy.node(), legacy.value());
  }

  /** The rules that come after tags, in order. */
  public List<Conditions> conditions() {
    var rules = new ArrayList<Conditions>();
    rules.add(new Conditions("service", ofService.node(), ofService.value()));
    ofProviders.forEach(
        (name, watched) -> {
          if (!name.equals(ownApplication)) {
            WatchedRule<List<Condition>> rule = watched.conditions();
            rules.add(new Conditions("provider-app", rule.node(), rule.value()));
          }
        });
    rules.add(new Conditions("app", ofConsumer.node(), ofConsumer.value()));
    return rules;
  }

  /** The tag rules by provider application. */
  public Map<String, TagRule> tags() {
    var rules = new TreeMap<String, TagRule>();
    ofProviders.forEach((name, watched) -> rules.put(name, watched.tags().value()));
    rules.values().removeIf(rule -> rule.tags().isEmpty());
    return rules;
  }

  public void close() {
    List.of(legacy, ofService, ofConsumer).forEach(WatchedRule::cancel);
    ofProviders.values().forEach(OfProvider::cancel);
  }
}
