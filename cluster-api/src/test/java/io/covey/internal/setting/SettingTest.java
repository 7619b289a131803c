package io.covey.internal.setting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class SettingTest {
  private static final Setting<Integer> RETRIES = Setting.number("retries", 2, 0);

  @Test
  void absentOrBlankMeansTheDefault() {
    assertThat(RETRIES.from(url(Map.of()))).isEqualTo(2);
    assertThat(RETRIES.from(url(Map.of("retries", " ")))).isEqualTo(2);
    assertThat(RETRIES.from(url(Map.of("retries", "0")))).isZero();
  }

  @Test
  void straySpacesAndLetterCaseAreForgiven() {
    assertThat(Setting.flag("check", false).parse("check", " TRUE\r")).isTrue();
    assertThat(Setting.flag("check", true).parse("check", "False")).isFalse();
    assertThat(Setting.millis("timeout", 1, 1).parse("timeout", " 250 ")).hasMillis(250);
    assertThat(Setting.text("name", "").parse("name", " Shop ")).isEqualTo("Shop");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "two", "1.5", "2147483648", ""})
  void badValueIsReportedUnderTheUsersKey(String text) {
    assertThatThrownBy(() -> RETRIES.parse("find.retries", text))
        .isInstanceOf(ConfigurationException.class)
        .hasMessage("find.retries is \"%s\"; expected a whole number, 0 or more", text);
  }

  @Test
  void boundsAreInclusive() {
    Setting<Integer> percent = Setting.number("percent", 5, 1, 100);

    assertThat(percent.parse("percent", "1")).isEqualTo(1);
    assertThat(percent.parse("percent", "100")).isEqualTo(100);
    assertThatThrownBy(() -> percent.parse("percent", "101")).hasMessageEndingWith("from 1 to 100");
    assertThatThrownBy(() -> Setting.millis("timeout", 1, 1).parse("timeout", "0"))
        .hasMessageEndingWith("milliseconds, 1 or more");
  }

  @Test
  void flagTakesNoOtherWordAndCannotForgeALogLine() {
    assertThatThrownBy(() -> Setting.flag("check", true).parse("check", "yes\nINFO"))
        .hasMessage("check is \"yes INFO\"; expected true or false");
  }

  @Test
  void parsersOwnExplanationIsPassedOn() {
    Setting<URL> target = Setting.of("url", url(Map.of()), "an address", URL::valueOf);

    assertThatThrownBy(() -> target.parse("url", "host"))
        .hasMessageContaining("expected an address (it has no protocol");
  }

  private static URL url(Map<String, String> parameters) {
    return URL.of("dubbo", "host", 1, "", parameters);
  }
}
