package io.covey.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Text that comes from outside: files as people save them, and whatever a peer sends. */
public final class Text {
  private static final int MAX_PRINTED_CHARS = 500;

  private Text() {}

  /**
   * Decodes UTF-8, or UTF-16 with a byte-order mark, and drops the mark.
   *
   * @throws IllegalArgumentException if the bytes are in another encoding, which cannot be told
   */
  public static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : ((bytes[0] & 0xff) << 8) | (bytes[1] & 0xff);
    Charset charset = mark == 0xfeff || mark == 0xfffe ? StandardCharsets.UTF_16 : UTF_8;
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      if (text.indexOf('\0') >= 0) {
        throw new CharacterCodingException();
      }
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException("the text is not valid UTF-8; save it as UTF-8", e);
    }
  }

  /** One bounded line without control characters, so that it cannot forge a log entry. */
  public static String printable(@Nullable Object value) {
    String text = String.valueOf(value);
    var line = new StringBuilder();
    for (int i = 0; i < Math.min(text.length(), MAX_PRINTED_CHARS); i++) {
      char c = text.charAt(i);
      line.append(Character.isISOControl(c) || c == '\u2028' || c == '\u2029' ? ' ' : c);
    }
    return text.length() > MAX_PRINTED_CHARS ? line + "..." : line.toString();
  }

  /** The trimmed, non-empty items of a comma list. */
  public static List<String> commaList(@Nullable String text) {
    return text == null
        ? List.of()
        : Arrays.stream(text.split(",")).map(String::strip).filter(s -> !s.isEmpty()).toList();
  }

  /** Whether the value is one of Dubbo's spellings of "off". */
  public static boolean isOff(@Nullable String value) {
    return value == null
        || switch (value.strip().toLowerCase(Locale.ROOT)) {
          case "", "false", "0", "null", "n/a" -> true;
          default -> false;
        };
  }
}
