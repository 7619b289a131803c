package io.covey.cluster.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.internal.call.Attachments;
import io.covey.rpc.Invocation;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagRoutingTest {
  private static final String TAGS =
      """
      tags:
        - {name: blue, addresses: ["192.0.2.2:20880"]}
        - {name: red, addresses: ["192.0.2.99:20880"]}
      """;
  private static final Map<String, String> RULES =
      Map.of(
          "none",
          "",
          "T",
          TAGS,
          "forced",
          "force: true\n" + TAGS,
          "disabled",
          "enabled: false\n" + TAGS,
          "match",
          "configVersion: v3.0\ntags: [{name: blue, match: [{key: env, value: {exact: test}}]}]");

  private final Fleet fleet = new Fleet();

  TagRoutingTest() {
    fleet.provider("dubbo.tag=gray");
    fleet.provider("env=test");
    fleet.provider("env=prod");
    fleet.provider();
  }

  private Invocation tagged(String tag) {
    return fleet.get().withAttachment("dubbo.tag", tag);
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          none,     ,       false, P2 P3 P4
          none,     gray,   false, P1
          none,     blue,   false, P2 P3 P4
          none,     blue,   true,  none
          none,     *,      false, P1 P2 P3 P4
          none,     gray|x, false, P2 P3 P4
          T,        blue,   false, P2
          T,        gray,   false, P1
          T,        red,    false, P3 P4
          T,        red,    true,  none
          T,        ,       false, P3 P4
          forced,   red,    false, none
          forced,   pink,   false, P3 P4
          T,        blue|x, false, P2
          T,        blue|x, true,  none
          match,    blue,   false, P2
          match,    ,       false, P3 P4
          disabled, blue,   false, P2 P3 P4
          """)
  void aTagSelects(String rule, String tag, boolean force, String reached) {
    Fleet.Reference reference = fleet.reference();
    fleet.registry.rule("shop.tag-router", RULES.get(rule));

    assertThat(reference.reached(tagged(tag).withAttachment("dubbo.force.tag", force)))
        .isEqualTo(reached);
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.3, P3",
    "0.0.0.0:20880, P1 P2 P3 P4",
    "192.0.2.*, P1 P2 P3 P4",
    "192.0.2.2-3, P2 P3",
    "192.0.2.2/31, P2 P3",
    "192.0.2.2:1, none",
    "2001:db8::/32, none"
  })
  void addressesComeInManyForms(String address, String reached) {
    fleet.registry.rule(
        "shop.tag-router", "{force: true, tags: [{name: t, addresses: ['" + address + "']}]}");

    assertThat(fleet.reference().reached(tagged("t"))).isEqualTo(reached);
  }

  @ParameterizedTest
  @CsvSource({
    "prefix: pr, P3",
    "regex: 't.*t', P2",
    "wildcard: '*', P2 P3",
    "wildcard: 'p*', none",
    "noempty: x, P2 P3",
    "empty: x, P1 P4"
  })
  void valuesMatchInManyWays(String value, String reached) {
    fleet.registry.rule(
        "shop.tag-router",
        "{configVersion: v3.0, tags: [{name: t, match: [{key: env, value: {" + value + "}}]}]}");

    assertThat(fleet.reference("dubbo.force.tag=true").reached(tagged("t"))).isEqualTo(reached);
  }

  @Test
  void aMatchFollowsNewProviders() {
    fleet.registry.rule("shop.tag-router", RULES.get("match"));
    Fleet.Reference reference = fleet.reference();

    fleet.provider("env=test");

    assertThat(reference.reached(tagged("blue"))).isEqualTo("P2 P5");
  }

  @Test
  void theCallsTagBeatsTheScopesWhichBeatsTheReferences() {
    Fleet.Reference reference = fleet.reference("dubbo.tag=gray");
    Invocation scoped = fleet.get().withAttachment(Attachments.SCOPED_TAG, "blue");

    assertThat(reference.reached()).isEqualTo("P1");
    assertThat(reference.reached(scoped)).isEqualTo("P2 P3 P4");
    assertThat(reference.reached(scoped.withAttachment("dubbo.tag", "gray"))).isEqualTo("P1");
  }

  @Test
  void eachApplicationsRuleTagsItsOwnProviders() {
    fleet.provider("application=depot");
    fleet.registry.rule("depot.tag-router", "tags: [{name: blue, addresses: [0.0.0.0]}]");

    assertThat(fleet.reference().reached(tagged("blue"))).isEqualTo("P5");
  }

  @Test
  void theErrorNamesTheTag() {
    assertThat(fleet.reference("dubbo.force.tag=true").failure(Mode.ASYNC, tagged("blue")))
        .hasMessageContaining("tag \"blue\" with dubbo.force.tag removed 192.0.2.1:20880");
  }
}
