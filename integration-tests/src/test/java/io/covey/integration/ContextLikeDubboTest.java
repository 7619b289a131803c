package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.interop.Peer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same filters on real Dubbo and on Covey: the provider must see the same. */
@ExtendWith(NetworkGuard.class)
class ContextLikeDubboTest {
  private static Fleet fleet;
  private static Application dubbo;
  private static Application covey;

  /**
   * An application that calls its own services over the wire, through references by their filter.
   */
  private record Application(Map<String, Caller> callers) {
    static Application on(Peer peer, String group) {
      int port = peer.export(group, Map.of("group", group, "service.filter", "steps"));
      peer.export(group, Map.of("group", group + "-nested"));
      String url = "dubbo://127.0.0.1:" + port;
      var callers = new HashMap<String, Caller>();
      callers.put("none", new Caller(peer, Map.of("group", group, "url", url)));
      for (String filter : List.of("steps", "steps-once")) {
        callers.put(
            filter,
            new Caller(peer, Map.of("group", group, "url", url, "reference.filter", filter)));
      }
      peer.refer(
          Map.of(
              "group",
              group + "-nested",
              "url",
              url,
              "reference.filter",
              "steps",
              "timeout",
              "30000"));
      return new Application(callers);
    }

    /** What the service finds under the key. The caller sets {@code hop=1}. */
    String ask(String filter, boolean async, String onConsumer, String onProvider, String key) {
      Caller caller = callers.get(filter).attach("hop", "1");
      if (onConsumer != null) {
        caller.attach("consumer.steps", onConsumer);
      }
      if (onProvider != null) {
        caller.attach("provider.steps", onProvider);
      }
      return async ? caller.shop().attachmentLater(key).join() : caller.shop().attachment(key);
    }
  }

  @BeforeAll
  static void start() throws Exception {
    fleet = new Fleet();
    dubbo = Application.on(fleet.dubbo(DubboVersion.V3_3, "web").peer(), "dubbo");
    covey = Application.on(fleet.covey("web"), "covey");
  }

  @AfterAll
  static void stop() throws Exception {
    fleet.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      steps      | set context user ann |                                | user | ann
      steps      | set client user ann  |                                | user | ann
      steps-once | set context user ann |                                | user | ann
      steps-once | set client user ann  |                                | user | ann
      steps      | copy context hop     |                                | seen | 1
      steps      | copy client hop      |                                | seen | 1
      steps-once | copy context hop     |                                | seen | 1
      steps      | side                 |                                | seen | consumer consumer web
      none       |                      | side                           | seen | provider provider web
      none       |                      | set context user ann           | user | ann
      none       |                      | set server user ann            | user | ann
      none       |                      | copy server hop                | seen | 1
      none       |                      | remove server hop              | hop  |
      none       |                      | relay hop                      | seen | 1
      none       |                      | set server hop 2; relay hop    | seen | 2
      none       |                      | remove server hop; relay hop   | seen | null
      none       |                      | set client user ann; relay user | seen | ann
      none       | side                 | relay seen                     | seen | consumer consumer web
      """)
  void theProviderSeesTheSame(
      String filter, String onConsumer, String onProvider, String key, String seen) {
    for (boolean async : List.of(false, true)) {
      assertThat(dubbo.ask(filter, async, onConsumer, onProvider, key))
          .as("Dubbo, async " + async)
          .isEqualTo(seen);
      assertThat(covey.ask(filter, async, onConsumer, onProvider, key))
          .as("Covey, async " + async)
          .isEqualTo(seen);
    }
  }

  @ParameterizedTest
  @CsvSource({"steps, false", "steps, true", "steps-once, false", "steps-once, true"})
  void eachCallFromOneThreadCarriesItsOwnUser(String filter, boolean async) {
    for (Application application : List.of(dubbo, covey)) {
      assertThat(
              Arrays.asList(
                  application.ask(filter, async, "set context user ann", null, "user"),
                  application.ask(filter, async, "set context user bob", null, "user"),
                  application.ask("none", async, null, null, "user"),
                  application.ask(filter, async, null, null, "user")))
          .containsExactly("ann", "bob", null, null);
    }
  }

  /**
   * On Dubbo, a filter cannot correct an identity that a caller has set or a request has brought.
   */
  @ParameterizedTest
  @ValueSource(strings = {"steps", "steps-once"})
  void onlyOnCoveyDoesAFilterOverruleTheCaller(String filter) {
    assertThat(dubbo.ask(filter, false, "set context hop 2", null, "hop")).isEqualTo("1");
    assertThat(covey.ask(filter, false, "set context hop 2", null, "hop")).isEqualTo("2");
  }
}
