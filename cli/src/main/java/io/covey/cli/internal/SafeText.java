package io.covey.cli.internal;

/** Makes text from a registry, a peer or a file fit to be shown. */
final class SafeText {
  private SafeText() {}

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
