package io.covey.cluster.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Logs;
import io.covey.cluster.fixture.Mode;
import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DynamicConfigurationTest {
  private static final String NODE = Fleet.SERVICE + "::.configurators";

  private final Fleet fleet = new Fleet();
  private final FakeProvider first = fleet.provider("env=test");
  private final Fleet.Reference reference = fleet.reference("timeout=200");

  private void publish(String... items) {
    fleet.registry.rule(
        NODE,
        "configVersion: v3.0\nkey: "
            + Fleet.SERVICE
            + "\nconfigs:\n"
            + Arrays.stream(items)
                .map(item -> "  - {" + item + "}\n")
                .collect(Collectors.joining()));
  }

  private int timeout() {
    return reference.timeoutOf(fleet.get());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          side: consumer                                                       | 900
          side: provider                                                       | 200
          type: general                                                        | 200
          side: consumer, addresses: [198.51.100.7]                            | 900
          side: consumer, addresses: [198.51.100.8]                            | 200
          side: consumer, applications: [web]                                  | 900
          side: consumer, applications: [other]                                | 200
          side: consumer, enabled: false                                       | 900
          side: consumer, enabled: false, type: general                        | 900
          side: consumer, enabled: false, type: weight                         | 200
          side: consumer, providerAddresses: ["0.0.0.0:*"]                     | 900
          side: consumer, provideraddresses: [192.0.2.9]                       | 200
          side: consumer, providerAddresses: [192.0.2.9]                       | 200
          side: consumer, match: {app: {oneof: [{exact: web}]}}                | 900
          side: consumer, match: {app: {oneof: [{exact: other}]}}              | 200
          side: consumer, match: {application: {oneof: [{exact: other}]}}      | 200
          side: consumer, match: {service: {oneof: [{prefix: io.covey}]}}      | 900
          side: consumer, match: {address: {cird: 198.51.100.0/24}}            | 900
          side: consumer, match: {providerAddress: {wildcard: "192.0.3.*"}}    | 200
          side: consumer, match: {param: [{key: env, value: {exact: test}}]}   | 900
          side: consumer, match: {param: [{key: env, value: {exact: prod}}]}   | 200
          """)
  void anItemAppliesToThoseItNames(String item, int timeout) {
    publish(item + ", parameters: {timeout: 900}");

    assertThat(timeout()).isEqualTo(timeout);
  }

  @Test
  void theServicesRuleBeatsTheApplicationsAndDeletingRestoresWithoutReconnecting() {
    publish("side: consumer, parameters: {timeout: 900}");
    fleet.registry.rule(
        "web.configurators",
        "{scope: application, key: web, configs: [{side: consumer, parameters: {timeout: 700}}]}");
    assertThat(timeout()).isEqualTo(900);

    fleet.registry.rule(NODE, null);
    assertThat(timeout()).isEqualTo(700);
    fleet.registry.rule("web.configurators", null);
    assertThat(timeout()).isEqualTo(200);
    assertThat(first.invokersMade()).isEqualTo(1);
  }

  @Test
  void aConfiguredMethodValueLosesOnlyToARulesMethodValue() {
    Fleet.Reference own = fleet.reference("get.timeout=200");

    publish("side: consumer, parameters: {timeout: 900}");
    assertThat(own.timeoutOf(fleet.get())).isEqualTo(200);
    publish("side: consumer, parameters: {get.timeout: 900}");
    assertThat(own.timeoutOf(fleet.get())).isEqualTo(900);
  }

  @Test
  void providersCanBeDisabledOneByOneOrAll() {
    fleet.provider();

    publish("side: consumer, providerAddresses: ['192.0.2.2:20880'], parameters: {disabled: true}");
    assertThat(reference.reached()).isEqualTo("P1");
    publish("side: consumer, parameters: {disabled: true}");
    assertThat(reference.failure(Mode.ASYNC)).hasMessageContaining("all disabled");
    fleet.registry.rule(NODE, null);
    assertThat(reference.reached()).isEqualTo("P1 P2");
  }

  @BothWays
  void theStrategyAndTheMockChangeLive(Mode mode) {
    first.breaks();

    publish("side: consumer, parameters: {cluster: failfast}");
    assertThat(reference.failure(mode)).hasMessageContaining("cluster=failfast (set by a rule)");
    publish("side: consumer, parameters: {mock: 'force:return closed'}");
    assertThat(reference.get(mode)).isEqualTo("closed");
    assertThat(first.calls()).isEqualTo(1);
  }

  @Test
  void aRuleCannotChangeWhatIdentifiesTheService() {
    publish("side: consumer, parameters: {group: blue, timeout: 900}");

    assertThat(timeout()).isEqualTo(900);
    assertThat(reference.invoker.getUrl().getGroup()).isNull();
  }

  @Test
  void aKeyForAnotherServiceIsReported() {
    try (var logs = new Logs()) {
      fleet.registry.rule(NODE, "{key: other, configs: []}");

      assertThat(logs.warnings()).singleElement().asString().contains(NODE, "key is \"other\"");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "override://0.0.0.0/x?timeout=900, 900",
    "override://198.51.100.7/x?timeout=900, 900",
    "override://198.51.100.8/x?timeout=900, 200",
    "override://192.0.2.1:20880/x?timeout=900, 900",
    "override://192.0.2.1:20881/x?timeout=900, 200",
    "override://0.0.0.0/x?timeout=900&application=other, 200",
    "override://0.0.0.0/x?timeout=900&~env=test, 900",
    "override://0.0.0.0/x?timeout=900&enabled=false, 200",
    "absent://0.0.0.0/x?timeout=900, 200",
    "absent://0.0.0.0/x?get.timeout=900, 900"
  })
  void legacyUrlsApplyFromTheirFolderOrAJsonArray(String url, int timeout) {
    fleet.registry.add(Registry.Category.CONFIGURATORS, URL.valueOf(url));
    assertThat(timeout()).isEqualTo(timeout);

    fleet.registry.remove(Registry.Category.CONFIGURATORS, URL.valueOf(url));
    assertThat(timeout()).isEqualTo(200);
    fleet.registry.rule(NODE, "[\"" + url + "\"]");
    assertThat(timeout()).isEqualTo(timeout);
  }

  @Test
  void dubbosDocumentedDowngradeAnswersWithTheMock() {
    var reference = fleet.reference();

    fleet.registry.add(
        Registry.Category.CONFIGURATORS,
        URL.valueOf("override://0.0.0.0/x?category=configurators&mock=force:return+null"));

    assertThat(reference.get(Mode.ASYNC)).isNull();
    assertThat(fleet.calls).isEmpty();
  }

  @Test
  void aTagInAConsumersRuleIsTheOneThatItAsksFor() {
    fleet.provider("dubbo.tag=gray");

    publish("side: consumer, parameters: {dubbo.tag: gray}");

    assertThat(reference.reached()).isEqualTo("P2");
  }

  @Test
  void aBadFlagInAJsonArrayIsReportedAndHoldsUpNoReference() {
    try (var logs = new Logs()) {
      fleet.registry.rule(NODE, "[\"override://0.0.0.0/x?timeout=900&enabled=maybe\"]");

      assertThat(logs.warnings()).singleElement().asString().contains("enabled is \"maybe\"");
    }
    assertThat(fleet.reference().reached()).isEqualTo("P1");
  }
}
