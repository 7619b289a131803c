package io.covey.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

final class TextTest {
  private static final String TEXT = "key: 订单\r\n";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void byteOrderMarkNamesTheEncodingAndIsDropped(Charset charset) {
    assertThat(Text.decode(("\uFEFF" + TEXT).getBytes(charset))).isEqualTo(TEXT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a", TEXT})
  void withoutAMarkItIsUtf8(String text) {
    assertThat(Text.decode(text.getBytes(UTF_8))).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({"订单, GBK", "café, ISO-8859-1", "plain, UTF-16LE", "plain, UTF-16BE"})
  void otherEncodingsAreRefusedNotGuessed(String text, Charset charset) {
    assertThatThrownBy(() -> Text.decode(text.getBytes(charset)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("save it as UTF-8");
  }

  @Test
  void printableIsOneBoundedLine() {
    assertThat(Text.printable("a\r\nb\u001bc\u0085d\u2028订")).isEqualTo("a  b c d 订");
    assertThat(Text.printable(null)).isEqualTo("null");
    assertThat(Text.printable("x".repeat(500))).isEqualTo("x".repeat(500));
    assertThat(Text.printable("x".repeat(501))).isEqualTo("x".repeat(500) + "...");
  }

  @Test
  void commaListDropsSpacesAndEmptyItems() {
    assertThat(Text.commaList(" a,,b c , ")).containsExactly("a", "b c");
    assertThat(Text.commaList(null)).isEmpty();
  }

  @ParameterizedTest
  @NullAndEmptySource
  @ValueSource(strings = {" FALSE ", "0", "null", "N/A"})
  void knowsDubbosSpellingsOfOff(String value) {
    assertThat(Text.isOff(value)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "default", "return null", "00"})
  void anythingElseIsOn(String value) {
    assertThat(Text.isOff(value)).isFalse();
  }

  @Test
  void aCommentMayBeInAnotherEncodingButAValueMayNot() {
    Charset gbk = Charset.forName("GBK");

    assertThat(Text.decode("a=b # 订单\nc=d".getBytes(gbk))).startsWith("a=b #").endsWith("c=d");
    assertThatThrownBy(() -> Text.decode("a=b\nc=订单".getBytes(gbk))).hasMessageContaining("line 2");
  }
}
