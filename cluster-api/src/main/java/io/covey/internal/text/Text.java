package io.covey.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Text that comes from outside: files as people save them, and whatever a peer sends. */
public final class Text {
  private static final int MAX_PRINTED_CHARS = 500;

  /** A line that ends in a comment. After a quote, a # may be a part of the value. */
  private static final Pattern COMMENT = Pattern.compile("(?s)^([^#'\"]*)#.*");

  private Text() {}

  /**
   * Decodes UTF-8, or UTF-16 with a byte-order mark, and drops the mark. What is in a {@code #}
   * comment may be in any encoding.
   *
   * @throws IllegalArgumentException if the bytes are in another encoding, which cannot be told
   */
  public static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : ((bytes[0] & 0xff) << 8) | (bytes[1] & 0xff);
    Charset charset = mark == 0xfeff || mark == 0xfffe ? StandardCharsets.UTF_16 : UTF_8;
    String text = new String(bytes, charset);
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = COMMENT.matcher(lines.get(i)).replaceFirst("$1");
      if (line.indexOf('\uFFFD') >= 0 || line.indexOf('\0') >= 0) {
        throw new IllegalArgumentException(
            "line " + (i + 1) + " is not valid UTF-8; save it as UTF-8");
      }
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** The value's text, or the name of its class if its {@code toString} throws. */
  public static String of(@Nullable Object value) {
    try {
      return "" + value;
    } catch (RuntimeException | Error broken) {
      return requireNonNull(value).getClass().getName();
    }
  }

  /** One bounded line without control characters, so that it cannot forge a log entry. */
  public static String printable(@Nullable Object value) {
    String text = of(value);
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
