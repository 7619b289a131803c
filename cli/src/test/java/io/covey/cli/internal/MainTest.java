package io.covey.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the command does before it needs a registry. */
class MainTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int run(String input, String... arguments) {
    return Main.run(
        List.of(arguments),
        Map.of(),
        new ByteArrayInputStream(input.getBytes(UTF_8)),
        new PrintWriter(out, true),
        new PrintWriter(err, true));
  }

  @Test
  void itKnowsItsVersion() {
    assertThat(run("", "--version")).isZero();
    assertThat(out.toString().strip()).matches("covey \\d+\\.\\d+\\.\\d+.*");
  }

  @Test
  void anArgumentThatTheLocaleHasGarbledIsRefused() {
    assertThat(run("", "call", "a.B", "greet", "[\"\uFFFD\uFFFD\"]", "--url", "127.0.0.1:1"))
        .isEqualTo(2);
    assertThat(err.toString()).contains("LC_ALL");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.condition-router | {enable: false, conditions: [=> port = 1]} | did you mean enabled?",
        "a.condition-router | {Force: true, conditions: [=> port = 1]} | did you mean force?",
        "a.condition-router | conditions: [=> port = 1，2] | full-width \"，\"",
        "a.tag-router | tags: [{name: blue, addresses: [192.0.2.1：1]}] | full-width \"：\"",
        "a.tag-router | tags: [{name: blue, address: [192.0.2.1]}] | did you mean addresses?",
        "a.B::.configurators | {key: a.B, configs: [{side: consumer, parameters: {wieght: 1}}]} | did you mean weight?",
        "a.B::.configurators | {key: a.B, configs: [{side: consumer, parameters: {find.timout: 1}}]} | did you mean find.timeout?",
        "a.B::.configurators | {key: a.B, configs: [{side: consumer, parameters: {enabled: false}}]} | did you mean disabled?"
      })
  void aTypingErrorThatConsumersWouldAcceptGetsAWarning(String key, String rule, String words) {
    assertThat(run(rule, "rule", "check", key, "-")).isZero();

    assertThat(err.toString()).contains("warning", words);
    assertThat(out.toString()).contains("warning");
  }

  @Test
  void aFullWidthMarkThatBreaksARuleIsNamed() {
    assertThat(run("force：true\nconditions: []", "rule", "check", "a.condition-router", "-"))
        .isEqualTo(2);
    assertThat(err.toString()).contains("line 1 has the full-width");
  }

  @Test
  void aRuleFromAConsoleWithCommentsGetsNoWarning() {
    String rule =
        "# 灰度，勿删：\nconfigVersion: v3.0\nscope: application\nkey: a\nenabled: true\nruntime: true\npriority: 0\nconditions: [=> port = 1]";

    assertThat(run(rule, "rule", "check", "a.condition-router", "-")).isZero();
    assertThat(err.toString()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "disable a.B 192.0.2.1 | host:port",
        "disable */a.B 192.0.2.1:1 | one group",
        "weight a.B 192.0.2.1:1 heavy | whole number",
        "enable a.B 192.0.2.1:1 | COVEY_REGISTRY",
        "call a.B m --url 127.0.0.1:1 --tls-trust= | --tls-trust"
      })
  void badInputIsNamed(String line, String words) {
    assertThat(run("", line.split(" ", -1))).isEqualTo(2);
    assertThat(err.toString()).contains(words);
  }
}
