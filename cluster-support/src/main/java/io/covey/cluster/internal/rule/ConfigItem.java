package io.covey.cluster.internal.rule;

import io.covey.internal.text.Text;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One item of dynamic configuration: parameters, and whom they are for. Immutable.
 *
 * @param host used for sorting, so that an item for a named host wins over an item for all hosts
 * @param onlyIfAbsent whether it sets only the parameters that have no value yet
 */
record ConfigItem(
    Predicate<Target> appliesTo,
    Map<String, String> parameters,
    String host,
    int priority,
    boolean onlyIfAbsent) {

  static final Comparator<ConfigItem> WEAKEST_FIRST =
      Comparator.comparing(ConfigItem::host).thenComparingInt(ConfigItem::priority);

  /** What identifies a service or steers the rule itself, and so is never overridden. */
  private static final Set<String> FIXED =
      Set.of(
          "category",
          "check",
          "dynamic",
          "enabled",
          "group",
          "version",
          "application",
          "side",
          "configVersion",
          "compatible_config",
          "interfaces",
          "interface",
          "router",
          "rule",
          "runtime",
          "type",
          "priority",
          "providerAddresses",
          "token");

  /**
   * The consumer or provider that an item is tested against.
   *
   * @param own the consumer or provider that applies the rule
   * @param provider the provider whose settings are wanted, or null for none in particular. On the
   *     provider's side it is the same as {@code own}
   */
  record Target(URL own, @Nullable URL provider) {
    boolean isProvider() {
      return own.getParameter("side", "").equals("provider");
    }

    boolean providerMatches(Predicate<URL> test) {
      return provider != null && test.test(provider);
    }

    @Nullable String parameter(String key) {
      String ofProvider = provider == null ? null : provider.getParameter(key);
      return ofProvider == null ? own.getParameter(key) : ofProvider;
    }
  }

  /**
   * The items of a rule: YAML, or a JSON array of override URLs.
   *
   * @param serviceKey the service whose node holds it, or null for an application's node
   * @throws IllegalArgumentException saying what is wrong
   */
  static List<ConfigItem> parseRule(String text, @Nullable String serviceKey) {
    Object loaded = RuleYaml.load(text);
    if (loaded instanceof List<?>) {
      return RuleYaml.of(Map.of("urls", loaded)).texts("urls").stream()
          .flatMap(url -> parseLegacy(URL.valueOf(url)).stream())
          .sorted(WEAKEST_FIRST)
          .toList();
    }
    RuleYaml rule = RuleYaml.of(loaded);
    boolean ofApplication = rule.text("scope", "").equals("application");
    String key = rule.text("key");
    if (!ofApplication && serviceKey != null && !key.equals(serviceKey)) {
      throw rule.bad("key", serviceKey);
    }
    Predicate<Target> inScope =
        target ->
            key.equals(
                ofApplication
                    ? target.own().getParameter("application")
                    : target.own().getServiceKey());
    rule.required("configs");
    var items = new ArrayList<ConfigItem>();
    for (RuleYaml config : rule.children("configs")) {
      List<ConfigItem> parsed = parseConfig(config, inScope);
      if (isEnabled(config, rule)) {
        items.addAll(parsed);
      }
    }
    items.sort(WEAKEST_FIRST);
    return List.copyOf(items);
  }

  /** Dubbo Admin stores {@code enabled: false} in each item of a rule that is meant to apply. */
  private static boolean isEnabled(RuleYaml config, RuleYaml rule) {
    boolean ofRule = rule.flag("enabled", true);
    boolean own = config.flag("enabled", ofRule);
    if (!config.text("type", "general").equals("general")) {
      return own;
    }
    if (ofRule && !own) {
      LoggerFactory.getLogger(ConfigItem.class)
          .warn(
              "An item of the configuration rule for {} has enabled: false, but applies, as on Dubbo."
                  + " That flag counts only in an item whose type is set and is not general",
              Text.printable(rule.text("key")));
    }
    return ofRule;
  }

  private static List<ConfigItem> parseConfig(RuleYaml config, Predicate<Target> inScope) {
    config.allowOnly(
        "side",
        "addresses",
        "providerAddresses",
        "applications",
        "services",
        "match",
        "parameters",
        "enabled",
        "type");
    String side = config.text("side", "").toLowerCase(Locale.ROOT);
    if (side.isEmpty()) {
      LoggerFactory.getLogger(ConfigItem.class)
          .warn("An item of a configuration rule has no side, and so does nothing");
    }
    if (!List.of("", "consumer", "provider").contains(side)) {
      throw config.bad("side", "consumer or provider");
    }
    RuleYaml written = config.child("parameters");
    var parameters = new HashMap<String, String>();
    for (String key : written.keys()) {
      if (!key.matches("[^\\s&=]+") || written.text(key).contains("&")) {
        throw written.bad(key, "a key and value without & or spaces in the key");
      }
      parameters.put(key, written.text(key));
    }
    List<String> applications = config.texts("applications");
    List<String> services = config.texts("services");
    List<Predicate<URL>> providers =
        config.texts("providerAddresses").stream().map(AddressPattern::parse).toList();
    Predicate<Target> test =
        inScope
            .and(target -> side.equals(target.own().getParameter("side")))
            .and(target -> isListed(applications, target.own().getParameter("application", "")))
            .and(target -> isListed(services, target.own().getServiceKey()))
            .and(
                target ->
                    providers.isEmpty() || providers.stream().anyMatch(target::providerMatches))
            .and(config.has("match") ? parseMatch(config.child("match")) : target -> true);
    List<String> addresses = config.texts("addresses");
    var items = new ArrayList<ConfigItem>();
    for (String address : addresses.isEmpty() ? List.of(AddressPattern.ANY_HOST) : addresses) {
      Predicate<URL> at = AddressPattern.parse(address);
      // A consumer has no port, so in its items an address with one can only mean a provider.
      boolean hasPort = address.matches("(\\[.*]|[^:]*):[0-9]+");
      Predicate<Target> here =
          target -> hasPort ? target.providerMatches(at) : at.test(target.own());
      items.add(new ConfigItem(test.and(here), changeable(parameters), address, 0, false));
    }
    return items;
  }

  private static boolean isListed(List<String> names, String name) {
    return names.isEmpty() || names.contains("*") || names.contains(name);
  }

  private static Predicate<Target> parseMatch(RuleYaml match) {
    match.allowOnly("address", "providerAddress", "service", "app", "param");
    var parameters = StringMatch.parseParameters(match.children("param"));
    Predicate<Target> test = target -> parameters.test(target::parameter);
    if (match.has("address")) {
      Predicate<URL> address = parseAddress(match.child("address"));
      test = test.and(target -> address.test(target.own()));
    }
    if (match.has("providerAddress")) {
      Predicate<URL> address = parseAddress(match.child("providerAddress"));
      test = test.and(target -> target.providerMatches(address));
    }
    return test.and(oneOf(match, "service", URL::getServiceKey))
        .and(oneOf(match, "app", url -> url.getParameter("application", "")));
  }

  private static Predicate<Target> oneOf(
      RuleYaml match, String field, Function<URL, String> value) {
    if (!match.has(field)) {
      return target -> true;
    }
    match.child(field).allowOnly("oneof");
    var choices = match.child(field).children("oneof").stream().map(StringMatch::parse).toList();
    return target -> choices.stream().anyMatch(choice -> choice.test(value.apply(target.own())));
  }

  private static Predicate<URL> parseAddress(RuleYaml address) {
    address.allowOnly("exact", "wildcard", "cird", "cidr");
    if (address.has("cird") || address.has("cidr")) {
      return AddressPattern.parse(address.text("cird", address.text("cidr", "")));
    }
    String wildcard = address.text("wildcard", "");
    Predicate<String> test =
        wildcard.isEmpty()
            ? address.text("exact")::equals
            : ValuePattern.glob(wildcard.equals(AddressPattern.ANY_HOST) ? "*" : wildcard);
    return url -> test.test(url.getAddress()) || test.test(url.getHost());
  }

  /** The item in an {@code override://} or {@code absent://} URL, unless it is turned off. */
  static Optional<ConfigItem> parseLegacy(URL url) {
    boolean onlyIfAbsent = url.getProtocol().equals("absent");
    if (!onlyIfAbsent && !url.getProtocol().equals("override")) {
      throw new IllegalArgumentException(
          "protocol is \"" + url.getProtocol() + "\"; expected override or absent");
    }
    if (!RuleUrl.flag(url, "enabled", true)) {
      return Optional.empty();
    }
    Predicate<URL> at = AddressPattern.parse(url.getAddress());
    boolean everyone = url.getHost().equals(AddressPattern.ANY_HOST);
    Predicate<Target> test =
        url.getPort() != 0
            ? target -> target.providerMatches(at)
            : target -> everyone || (!target.isProvider() && at.test(target.own()));
    for (var parameter : url.getParameters().entrySet()) {
      String key = parameter.getKey();
      String value = parameter.getValue();
      if (value.equals("*")) {
        continue;
      }
      if (key.startsWith("~")) {
        test = test.and(target -> value.equals(target.parameter(key.substring(1))));
      } else if (key.equals("application") || key.equals("side")) {
        test = test.and(target -> value.equals(target.own().getParameter(key)));
      }
    }
    return Optional.of(
        new ConfigItem(
            test,
            changeable(url.getParameters()),
            url.getHost(),
            RuleUrl.priority(url),
            onlyIfAbsent));
  }

  static boolean mayChange(String parameter) {
    return !FIXED.contains(parameter) && !parameter.startsWith("~");
  }

  private static Map<String, String> changeable(Map<String, String> parameters) {
    var kept = new HashMap<>(parameters);
    kept.keySet().removeIf(key -> !mayChange(key));
    return Map.copyOf(kept);
  }
}
