package io.covey.cluster.internal.rule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Logs;
import io.covey.cluster.fixture.Mode;
import io.covey.registry.Registry;
import io.covey.rpc.Invocation;
import io.covey.rpc.URL;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionRoutingTest {
  private static final String NODE = Fleet.SERVICE + "::.condition-router";
  private static final String ALL = "P1 P2 P3 P4";

  private final Fleet fleet = new Fleet();
  private final Fleet.Reference reference;

  ConditionRoutingTest() {
    fleet.provider("region=east", "env=prod");
    fleet.provider("region=east", "env=test");
    fleet.provider("region=west", "env=prod", "line=consumer.goods");
    fleet.provider();
    reference = fleet.reference("home=west", "region=west");
  }

  private static String rule(String header, String... conditions) {
    return header
        + "\nconditions:\n"
        + Arrays.stream(conditions).map(c -> "  - " + c + "\n").collect(Collectors.joining());
  }

  private void publish(String... conditions) {
    fleet.registry.rule(NODE, rule("configVersion: v3.0", conditions));
  }

  private void publishWeighted(String destinations) {
    fleet.registry.rule(NODE, rule("configVersion: v3.1", "to: [" + destinations + "]"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          => region = east                              | get | a   | P1 P2
          region = east                                 | get | a   | P1 P2
          method = get* => region = west                | get | a   | P3
          method = get* => region = west                | put | a   | P1 P2 P3 P4
          => region = east & env != test                | get | a   | P1
          => region != east                             | get | a   | P3
          => region = * & region != east                | get | a   | P3
          => region = $home                             | get | a   | P3
          => region = north                             | get | a   | P1 P2 P3 P4
          host = 198.51.100.* =>                        | get | a   | none
          host != 198.51.100.7,198.51.100.8 => false    | get | a   | P1 P2 P3 P4
          host = 198.51.100.6,198.51.100.7 => env=test  | get | a   | P2
          => host = *.1,*.4                             | get | a   | P1 P4
          => address = 192.0.2.2:20880                  | get | a   | P2
          => host = 192.*.2.*                           | get | a   | P1 P2 P3 P4
          arguments[0] = 1~10 => env = test             | get | 10  | P2
          arguments[0] = 1~10 => env = test             | get | 11  | P1 P2 P3 P4
          arguments[0] = 10~ => env = test              | get | 11  | P2
          arguments[0] = ~10 => env = test              | get | abc | P1 P2 P3 P4
          arguments[3] != x => env = test               | get | a   | P1 P2 P3 P4
          attachments[tier] = vip => region = west      | get | a   | P3
          attachments[user.tier] = vip => region = west | get | a   | P3
          => region = west,                             | get | a   | P3
          method = get & => & region != east, &         | get | a   | P3
          => region == east                             | get | a   | P1 P2 P3 P4
          consumer.application = web => provider.env = test | get | a | P2
          => region = west                              | get | a   | P3
          => line = consumer.goods                      | get | a   | P3
          => region                                     | get | a   | P1 P2 P3 P4
          """)
  void aConditionSelects(String condition, String method, String argument, String reached) {
    publish(condition);
    Invocation call =
        fleet
            .invocation(method, argument)
            .withAttachment("tier", "vip")
            .withAttachment("user.tier", "vip");

    assertThat(reference.reached(call)).isEqualTo(reached);
  }

  @BothWays
  void whenNobodyIsLeftTheErrorSaysWhichRuleRemovedWhom(Mode mode) {
    fleet.registry.rule(NODE, rule("force: true", "=> region = east", "=> env = staging"));

    assertThat(reference.failure(mode))
        .hasMessageContaining(
            "\"=> region = east\" (forced) at /rules/"
                + NODE
                + " removed 192.0.2.3:20880, 192.0.2.4:20880;")
        .hasMessageEndingWith(
            "\"=> env = staging\" (forced) at /rules/"
                + NODE
                + " removed 192.0.2.1:20880, 192.0.2.2:20880");
  }

  @Test
  void conditionsAndRulesChain() {
    publish("=> region = east", "=> env = prod");
    assertThat(reference.reached()).isEqualTo("P1");

    publish("=> region = west");
    fleet.registry.rule("web.condition-router", rule("", "=> env = test"));
    assertThat(reference.reached()).isEqualTo("P3");

    fleet.registry.rule(NODE, null);
    assertThat(reference.reached()).isEqualTo("P2");
    fleet.registry.rule("shop.condition-router", rule("", "=> env = prod"));
    assertThat(reference.reached()).isEqualTo("P1 P3");
  }

  @Test
  void aRuleCanBeDisabledEmptiedOrTurnedOffByTheReference() {
    fleet.registry.rule(NODE, rule("enabled: False\nforce: true", "=> region = north"));
    assertThat(reference.reached()).isEqualTo(ALL);

    publish("=> env = test");
    assertThat(fleet.reference("router=-service").reached()).isEqualTo(ALL);
    fleet.registry.rule(NODE, "conditions: []");
    assertThat(reference.reached()).isEqualTo(ALL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          conditions: ['=> a && b']                   | where a key or value belongs
          conditions: [a                              | line 1
          force: true                                 | conditions is missing
          {force: maybe, conditions: []}              | force is "maybe"
          {configVersion: v3.2, conditions: []}       | configVersion is "v3.2"
          just text                                   | not a mapping
          conditions: [!!java.io.File [x]]            | java.io.File
          """)
  void aRuleThatDoesNotParseIsReportedAndTheLastGoodOneStays(String text, String reason) {
    publish("=> env = test");
    try (var logs = new Logs()) {
      fleet.registry.rule(NODE, text);

      assertThat(logs.warnings()).singleElement().asString().contains("/rules/" + NODE, reason);
    }
    assertThat(reference.reached()).isEqualTo("P2");
  }

  @Test
  void weightedDestinationsShareTheCallsExactlyAsWritten() {
    publishWeighted("{match: region = north, weight: 99}, {match: region = west, weight: 1}");
    assertThat(reference.reached()).isEqualTo("P3");
    publishWeighted("{match: env = test, weight: 75}, {match: region = west, weight: 25}");
    assertThat(reference.shares(1000).get("P3")).isBetween(210, 290);
    publishWeighted("{match: env = test, weight: 1}, {match: region = west, weight: 1}");
    assertThat(reference.shares(1000).get("P3")).isBetween(450, 550);
    publishWeighted("{match: env = test, weight: 0}, {match: region = west, weight: 5}");
    assertThat(reference.shares(1000)).containsOnlyKeys("P3");
  }

  @Test
  void falseAsADestinationMeansNobody() {
    publishWeighted("{match: false}");
    assertThat(reference.reached()).isEqualTo("none");

    fleet.registry.rule(NODE, rule("configVersion: v3.1", "from: {match: method = put}"));
    assertThat(reference.reached()).isEqualTo(ALL);
    assertThat(reference.reached(fleet.invocation("put", "a"))).isEqualTo("none");
  }

  @Test
  void legacyUrlsApplyInOrderOfPriority() {
    URL second = legacy("condition", "=> env = test", "priority=2");
    fleet.registry.add(Registry.Category.ROUTERS, second);
    fleet.registry.add(Registry.Category.ROUTERS, legacy("route", "=> false", "enabled=false"));
    fleet.registry.add(
        Registry.Category.ROUTERS, legacy("route", "=> false", "compatible_config=true"));
    assertThat(reference.reached()).isEqualTo("P2");

    fleet.registry.add(
        Registry.Category.ROUTERS, legacy("route", "=> env = prod", "router=condition&priority=1"));
    assertThat(reference.reached()).isEqualTo("P1 P3");
  }

  private static URL legacy(String protocol, String rule, String parameters) {
    return URL.valueOf(
        "%s://0.0.0.0/%s?category=routers&rule=%s&%s"
            .formatted(protocol, Fleet.SERVICE, URLEncoder.encode(rule, UTF_8), parameters));
  }

  @Test
  void rulesAsPeopleTypeThemMeanTheSame() {
    fleet.registry.rule(NODE, "conditions:\t\r\n  - True => env =\u00a0test\r\n");
    assertThat(reference.reached()).isEqualTo("P2");
    fleet.registry.rule(NODE, rule("configVersion: v3.1", "{from: {Match: method = put}, to: []}"));
    assertThat(reference.reached()).as("a typo does not widen a rule").isEqualTo("P2");
    fleet.registry.rule(NODE, "# conditions:\n#  - => env = test\n");
    assertThat(reference.reached()).isEqualTo(ALL);
  }
}
