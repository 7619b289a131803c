package io.covey.cli.internal;

import java.util.List;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.nodes.CollectionNode;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * Adds to and cuts from the text of a YAML document, at the places of its parsed nodes. Writing the
 * nodes out again would move comments and respell values. An alias has the place of its anchor, so
 * the caller must check the result.
 */
record YamlText(String text) {
  /** The offsets of a list's item, or of a mapping's entry. */
  private record Span(int start, int end) {}

  static boolean isFlow(Node node) {
    return node instanceof CollectionNode<?> collection
        && collection.getFlowStyle() == FlowStyle.FLOW;
  }

  /** Appends an item of one line to a list in brackets. */
  String withFlowItem(SequenceNode list, String item) {
    List<Span> spans = spans(list);
    return spans.isEmpty()
        ? insert(offset(list.getEndMark()) - 1, item)
        : insert(spans.get(spans.size() - 1).end(), ", " + item);
  }

  /** Appends an item to a list with dashes. Takes the item's lines, without the dash. */
  String withBlockItem(SequenceNode list, List<String> lines) {
    int column = list.getStartMark().getColumn();
    int end = endOfBlock(lineStart(offset(list.getStartMark())), column);
    while (isDashAt(nextContentLine(end), column)) {
      end = endOfBlock(nextContentLine(end), column);
    }
    return insertItem(end, column, lines);
  }

  /** Begins a list with dashes under a key that has no value. */
  String withFirstItem(Node key, List<String> lines) {
    return insertItem(
        nextLine(offset(key.getEndMark())), key.getStartMark().getColumn() + 2, lines);
  }

  /** Cuts one item of a list, or one entry of a mapping. */
  String without(CollectionNode<?> parent, int index) {
    List<Span> spans = spans(parent);
    Span span = spans.get(index);
    if (isFlow(parent)) {
      // Each but the last goes with the comma after it.
      return index + 1 < spans.size()
          ? cut(span.start(), spans.get(index + 1).start())
          : cut(index == 0 ? span.start() : spans.get(index - 1).end(), span.end());
    }
    int column = parent.getStartMark().getColumn();
    int line = lineStart(span.start());
    while (parent instanceof SequenceNode && line > 0 && !isDashAt(line, column)) {
      line = lineStart(line - 1);
    }
    return cut(line, endOfBlock(line, column));
  }

  private List<Span> spans(CollectionNode<?> parent) {
    return parent instanceof MappingNode mapping
        ? mapping.getValue().stream()
            .map(entry -> span(entry.getKeyNode(), entry.getValueNode()))
            .toList()
        : ((SequenceNode) parent).getValue().stream().map(item -> span(item, item)).toList();
  }

  private Span span(Node first, Node last) {
    return new Span(offset(first.getStartMark()), offset(last.getEndMark()));
  }

  /** A mark counts code points. */
  private int offset(Mark mark) {
    return text.offsetByCodePoints(0, mark.getIndex());
  }

  /** Where a line ends, together with the lines after it that are indented beyond the column. */
  private int endOfBlock(int line, int column) {
    int end = nextLine(line);
    for (int next = nextContentLine(end); indent(next) > column; next = nextContentLine(end)) {
      end = nextLine(next);
    }
    return end;
  }

  /** Passes over blank lines and comments. */
  private int nextContentLine(int from) {
    int line = from;
    while (line < text.length() && text.substring(line, nextLine(line)).matches("(?s)\\s*(#.*)?")) {
      line = nextLine(line);
    }
    return line;
  }

  private boolean isDashAt(int line, int column) {
    return indent(line) == column
        && text.startsWith("-", line + column)
        && !text.startsWith("---", line);
  }

  private int indent(int line) {
    int end = line;
    while (text.startsWith(" ", end)) {
      end++;
    }
    return end - line;
  }

  private int lineStart(int offset) {
    return text.lastIndexOf('\n', offset - 1) + 1;
  }

  private int nextLine(int offset) {
    int newline = text.indexOf('\n', offset);
    return newline < 0 ? text.length() : newline + 1;
  }

  private String insertItem(int offset, int column, List<String> lines) {
    String newline = text.contains("\r\n") ? "\r\n" : "\n";
    String margin = " ".repeat(column);
    return insert(
        offset,
        (text.startsWith("\n", offset - 1) ? "" : newline)
            + lines.stream()
                .collect(Collectors.joining(newline + margin + "  ", margin + "- ", newline)));
  }

  private String insert(int offset, String addition) {
    return text.substring(0, offset) + addition + text.substring(offset);
  }

  private String cut(int start, int end) {
    return text.substring(0, start) + text.substring(Math.max(start, end));
  }
}
