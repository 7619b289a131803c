package io.covey.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.internal.rule.RuleBook;
import io.covey.cluster.internal.rule.RuleKey;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RuleEditorTest {
  private static final String ADDRESS = "192.0.2.1:20880";
  private static final String WRITTEN_BY_HAND =
      """
      # Ask the shop team before changing this.
      configVersion: v3.0
      key: a.Shop:1.10
      configs:
        - side: consumer
          # 慢查询
          parameters: {timeout: 3000, release: '1.10'}
        - side: consumer
          providerAddresses: ['192.0.2.1:20880', '192.0.2.2:20880']
          parameters:
            weight: 5 # old machines
      """;

  private static String edit(String text, String parameter, String value) {
    var editor = new RuleEditor(text, "a.Shop:1.10");
    editor.unset(ADDRESS, parameter);
    if (value != null) {
      editor.add(ADDRESS, parameter, value);
    }
    return editor.text();
  }

  private static Standing standing(String text) {
    URL provider = URL.valueOf("dubbo://" + ADDRESS + "/a.Shop?version=1.10&application=shop");
    var book =
        new RuleBook(key -> Optional.empty(), url -> List.of())
            .with(RuleKey.configurationOf(provider), text);
    return Standing.of(
        book,
        URL.valueOf("consumer://192.0.2.9/a.Shop?version=1.10&side=consumer&application=web"),
        provider);
  }

  @Test
  void anEditAndItsUndoingLeaveTheRestAsItWasWritten() {
    String disabled = edit(WRITTEN_BY_HAND, "disabled", "true");

    assertThat(disabled).startsWith(WRITTEN_BY_HAND);
    assertThat(standing(disabled).state()).isEqualTo("disabled");
    assertThat(standing(disabled).rules()).containsExactly("a.Shop:1.10:.configurators");
    assertThat(edit(disabled, "disabled", null)).isEqualTo(WRITTEN_BY_HAND);
  }

  @Test
  void aNewValueReplacesTheLastOneAndWinsOverASharedItem() {
    String text = edit(edit(WRITTEN_BY_HAND, "weight", "7"), "weight", "9");

    assertThat(text).doesNotContain("weight: 7");
    assertThat(standing(text).weight()).isEqualTo(9);
    assertThat(standing(edit(text, "weight", null)).weight()).isEqualTo(5);
  }

  @Test
  void aRuleBeginsWithItsFirstItemAndGoesWithItsLast() {
    String both = edit(edit(null, "disabled", "true"), "weight", "7");

    assertThat(standing(edit(both, "disabled", null)))
        .extracting(Standing::state, Standing::weight)
        .containsExactly("serving", 7);
    assertThat(edit(edit(both, "disabled", null), "weight", null)).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"key\": \"a.Shop:1.10\", \"configs\": [{\"side\": \"consumer\", \"parameters\": {\"weight\": 3}}]}",
        "key: a.Shop:1.10\r\nconfigs:\r\n  # 🐌 slow\r\n  - {side: consumer, parameters: {weight: 3, code: 010}}\r\n\r\n# last\r\nenabled: true\r\n",
        "---\nconfigs:\n-\n  side: consumer\n  parameters:\n    weight: 3\n    note: |\n      - text\nkey: a.Shop:1.10\n...\n",
        "key: a.Shop:1.10 # 🐌\nconfigs: [\n  {side: consumer, parameters: {weight: 3}}, # why\n]",
        "key: a.Shop:1.10\nconfigs: # why\n- {side: consumer, parameters: {weight: 3}} # because\n# the end",
        "key: a.Shop:1.10\nconfigs:\n- {side: provider, parameters: &p {weight: 3}}\n- {side: consumer, parameters: *p}"
      })
  void otherWaysToWriteARuleAreKept(String text) {
    String disabled = edit(text, "disabled", "true");

    assertThat(standing(disabled))
        .extracting(Standing::state, Standing::weight)
        .containsExactly("disabled", 3);
    assertThat(edit(disabled, "disabled", null).strip()).isEqualTo(text.strip());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{disabled: true, weight: 3}",
        "{weight: 3, disabled: true}",
        "\n      disabled: true # for now\n      weight: 3"
      })
  void anItemsOtherParametersStay(String parameters) {
    String text =
        "key: a.Shop:1.10\nconfigs:\n  # first\n  - side: consumer\n    providerAddresses: ['%s']\n    parameters: %s"
            .formatted(ADDRESS, parameters);

    String enabled = edit(text, "disabled", null);

    assertThat(enabled).contains("  # first\n  - side").doesNotContain("disabled");
    assertThat(standing(enabled).weight()).isEqualTo(3);
  }

  @Test
  void aLayoutThatAnEditWouldDamageIsRefused() {
    String text =
        "key: a.Shop:1.10\nconfigs: [&a {side: consumer, parameters: {weight: 3}}, {side: provider}, *a]";

    assertThatThrownBy(() -> edit(text, "disabled", "true")).hasMessageContaining("cannot edit");
  }
}
