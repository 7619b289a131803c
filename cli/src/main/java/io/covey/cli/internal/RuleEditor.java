package io.covey.cli.internal;

import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Changes what a service's configuration rule says of one provider, and keeps the rest of it,
 * comments included.
 *
 * <p>The items that it writes are for the consumers' side. So they also work for a provider that
 * hangs, or that is registered only at the application level.
 */
final class RuleEditor {
  private static final String PROVIDERS = "providerAddresses";
  private static final String PARAMETERS = "parameters";

  private final Yaml yaml;
  private final MappingNode root;
  private final List<Node> items = new ArrayList<>();

  /** Takes a valid rule, or null to begin one for the service. */
  RuleEditor(@Nullable String text, String serviceKey) {
    var writing = new DumperOptions();
    writing.setProcessComments(true);
    writing.setSplitLines(false);
    writing.setIndentWithIndicator(true);
    writing.setIndicatorIndent(2);
    yaml = new Yaml(new LoaderOptions().setProcessComments(true), writing);
    String blank =
        "configVersion: v3.0\nscope: service\nkey: '%s'\nenabled: true\nconfigs: []\n"
            .formatted(serviceKey.replace("'", "''"));
    if (!(yaml.compose(new StringReader(text == null ? blank : text))
        instanceof MappingNode mapping)) {
      throw new IllegalArgumentException("it is a list of URLs");
    }
    root = mapping;
    items.addAll(listed(field(root, "configs")));
  }

  /** Removes the parameter from the items that are for this provider alone. */
  void unset(String address, String parameter) {
    for (Node item : List.copyOf(items)) {
      if (item instanceof MappingNode mapping
          && isOnlyFor(mapping, address)
          && field(mapping, PARAMETERS) instanceof MappingNode parameters) {
        parameters.getValue().removeIf(entry -> parameter.equals(scalar(entry.getKeyNode())));
        if (parameters.getValue().isEmpty()) {
          items.remove(item);
        }
      }
    }
  }

  /** The providers that items name. */
  List<String> addresses() {
    return items.stream()
        .flatMap(
            item ->
                listed(item instanceof MappingNode mapping ? field(mapping, PROVIDERS) : null)
                    .stream())
        .map(RuleEditor::scalar)
        .toList();
  }

  /** Adds an item at the end, where it wins over earlier ones. */
  void add(String address, String parameter, String value) {
    String item =
        "side: consumer\n%s: ['%s']\n%s: {%s: %s}\n"
            .formatted(PROVIDERS, address.replace("'", "''"), PARAMETERS, parameter, value);
    items.add(yaml.compose(new StringReader(item)));
  }

  /**
   * Null if no item is left. Dubbo would take a rule without items as a reason to keep the old
   * ones.
   */
  @Nullable String text() {
    if (items.isEmpty()) {
      return null;
    }
    var configs = new SequenceNode(Tag.SEQ, items, DumperOptions.FlowStyle.BLOCK);
    root.getValue()
        .replaceAll(
            entry ->
                "configs".equals(scalar(entry.getKeyNode()))
                    ? new NodeTuple(entry.getKeyNode(), configs)
                    : entry);
    var text = new StringWriter();
    yaml.serialize(root, text);
    return text.toString();
  }

  /**
   * An item that shares its parameters through an anchor is left alone, since others would change
   * with it.
   */
  private static boolean isOnlyFor(MappingNode item, String address) {
    Set<String> fields =
        item.getValue().stream()
            .map(entry -> scalar(entry.getKeyNode()))
            .collect(Collectors.toSet());
    Node parameters = field(item, PARAMETERS);
    return Set.of("side", PROVIDERS, PARAMETERS).equals(fields)
        && item.getAnchor() == null
        && parameters != null
        && parameters.getAnchor() == null
        && scalar(field(item, "side")).equalsIgnoreCase("consumer")
        && listed(field(item, PROVIDERS)).stream()
            .map(RuleEditor::scalar)
            .toList()
            .equals(List.of(address));
  }

  private static @Nullable Node field(MappingNode mapping, String name) {
    return mapping.getValue().stream()
        .filter(entry -> name.equals(scalar(entry.getKeyNode())))
        .map(NodeTuple::getValueNode)
        .findFirst()
        .orElse(null);
  }

  /** As in a rule, a lone value counts as a list of one. */
  private static List<Node> listed(@Nullable Node node) {
    return node instanceof SequenceNode list
        ? list.getValue()
        : node == null ? List.of() : List.of(node);
  }

  private static String scalar(@Nullable Node node) {
    return node instanceof ScalarNode value ? value.getValue() : "";
  }
}
