package io.covey.cli.internal;

import io.covey.cluster.internal.rule.RuleYaml;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * Changes what a service's configuration rule says of one provider, and keeps the rest of its text
 * as it was written. An edit that cannot do so throws {@link IllegalArgumentException}.
 *
 * <p>The items that it writes are for the consumers' side. So they also work for a provider that
 * hangs, or that is registered only at the application level.
 */
final class RuleEditor {
  private static final String CONFIGS = "configs";
  private static final String PROVIDERS = "providerAddresses";
  private static final String PARAMETERS = "parameters";

  private String text;
  private MappingNode root;

  /** Takes a valid rule, or null to begin one for the service. */
  RuleEditor(@Nullable String text, String serviceKey) {
    this.text =
        text != null
            ? text
            : "configVersion: v3.0\nscope: service\nkey: '%s'\nenabled: true\nconfigs:\n"
                .formatted(serviceKey.replace("'", "''"));
    root = parse(this.text);
    if (field(root, CONFIGS) instanceof MappingNode) {
      throw new IllegalArgumentException("its configs are no list");
    }
  }

  private static MappingNode parse(String text) {
    if (new Yaml().compose(new StringReader(text)) instanceof MappingNode mapping) {
      return mapping;
    }
    throw new IllegalArgumentException("it is a list of URLs");
  }

  /** Removes the parameter from the items that are for this provider alone. */
  void unset(String address, String parameter) {
    for (int i = items().size() - 1; i >= 0; i--) {
      if (field(root, CONFIGS) instanceof SequenceNode list
          && items().get(i) instanceof MappingNode item
          && isOnlyFor(item, address)
          && field(item, PARAMETERS) instanceof MappingNode parameters
          && names(parameters).contains(parameter)) {
        List<Object> expected = loadedItems(text);
        if (parameters.getValue().size() == 1) {
          expected.remove(i);
          change(new YamlText(text).without(list, i), expected);
        } else {
          var smaller = new HashMap<Object, Object>(asMap(expected.get(i)));
          smaller.put(PARAMETERS, without(asMap(smaller.get(PARAMETERS)), parameter));
          expected.set(i, smaller);
          change(
              new YamlText(text).without(parameters, names(parameters).indexOf(parameter)),
              expected);
        }
      }
    }
  }

  /** The providers that items name. */
  List<String> addresses() {
    return items().stream()
        .flatMap(
            item ->
                listed(item instanceof MappingNode mapping ? field(mapping, PROVIDERS) : null)
                    .stream())
        .map(RuleEditor::scalar)
        .toList();
  }

  /** Adds an item at the end, where it wins over earlier ones. */
  void add(String address, String parameter, String value) {
    // As JSON, so that a rule in that form stays in it.
    String flow =
        "{\"side\": \"consumer\", \"%s\": [\"%s\"], \"%s\": {\"%s\": %s}}"
            .formatted(PROVIDERS, address, PARAMETERS, parameter, value);
    List<String> block =
        List.of(
            "side: consumer",
            "%s: ['%s']".formatted(PROVIDERS, address),
            "%s: {%s: %s}".formatted(PARAMETERS, parameter, value));
    List<Object> expected = loadedItems(text);
    expected.add(asMap(RuleYaml.load(flow)));
    var old = new YamlText(text);
    if (field(root, CONFIGS) instanceof SequenceNode list) {
      change(
          YamlText.isFlow(list) ? old.withFlowItem(list, flow) : old.withBlockItem(list, block),
          expected);
    } else {
      int index = names(root).indexOf(CONFIGS);
      if (index < 0) {
        throw new IllegalArgumentException("it has no configs");
      }
      change(old.withFirstItem(root.getValue().get(index).getKeyNode(), block), expected);
    }
  }

  /**
   * Null if no item is left. Dubbo would take a rule without items as a reason to keep the old
   * ones.
   */
  @Nullable String text() {
    return items().isEmpty() ? null : text;
  }

  private void change(String edited, List<Object> expectedItems) {
    if (!meansTheSameApartFromItems(edited) || !loadedItems(edited).equals(expectedItems)) {
      throw new IllegalArgumentException("it is laid out in a way that this command cannot edit");
    }
    text = edited;
    root = parse(edited);
  }

  private boolean meansTheSameApartFromItems(String edited) {
    try {
      return without(asMap(RuleYaml.load(edited)), CONFIGS)
          .equals(without(asMap(RuleYaml.load(text)), CONFIGS));
    } catch (IllegalArgumentException unparsable) {
      return false;
    }
  }

  private static List<Object> loadedItems(String text) {
    return asMap(RuleYaml.load(text)).get(CONFIGS) instanceof List<?> items
        ? new ArrayList<>(items)
        : new ArrayList<>();
  }

  private static Map<?, ?> asMap(@Nullable Object loaded) {
    return loaded instanceof Map<?, ?> map ? map : Map.of();
  }

  private static Map<?, ?> without(Map<?, ?> map, String key) {
    var smaller = new HashMap<Object, Object>(map);
    smaller.keySet().removeIf(each -> Objects.equals(each, key));
    return smaller;
  }

  private List<Node> items() {
    return field(root, CONFIGS) instanceof SequenceNode list ? list.getValue() : List.of();
  }

  /**
   * An item that shares its parameters through an anchor is left alone, since others would change
   * with it.
   */
  private static boolean isOnlyFor(MappingNode item, String address) {
    Node parameters = field(item, PARAMETERS);
    return Set.of("side", PROVIDERS, PARAMETERS).equals(Set.copyOf(names(item)))
        && item.getAnchor() == null
        && parameters != null
        && parameters.getAnchor() == null
        && scalar(field(item, "side")).equalsIgnoreCase("consumer")
        && listed(field(item, PROVIDERS)).stream()
            .map(RuleEditor::scalar)
            .toList()
            .equals(List.of(address));
  }

  private static List<String> names(MappingNode mapping) {
    return mapping.getValue().stream().map(entry -> scalar(entry.getKeyNode())).toList();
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
