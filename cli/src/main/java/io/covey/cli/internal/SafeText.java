package io.covey.cli.internal;

import java.util.regex.Pattern;

/** Makes text from a registry, a peer or a file fit to be shown. */
final class SafeText {
  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)((?:token|password|secret|(?:secret|access)[-.]?key)"
              + "(?:]?[ \\t]*!?=(?!>)[ \\t]*|[\"']?:[ \\t]+|[\"']:| is ))"
              + "(?:\"[^\"\\n]*\"|'[^'\\n]*'|[^\\s&\"']+)");
  private static final Pattern LOGIN =
      Pattern.compile("(?<![\\w.%-])[\\w.%-]++:(?!//)[^\\s\"']{0,200}@");

  private SafeText() {}

  static String withoutSecrets(String text) {
    return LOGIN.matcher(SECRET.matcher(text).replaceAll("$1***")).replaceAll("***@");
  }

  /** Escapes, as JSON does, each character that could control a terminal or reorder a line. */
  static String escaped(String line) {
    var shown = new StringBuilder();
    for (int point : line.codePoints().toArray()) {
      switch (Character.getType(point)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.SURROGATE,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR -> {
          for (char unit : Character.toChars(point)) {
            shown.append("\\u%04x".formatted((int) unit));
          }
        }
        default -> shown.appendCodePoint(point);
      }
    }
    return shown.toString();
  }
}
