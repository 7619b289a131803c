package io.covey.cluster.internal.rule;

import java.io.StringReader;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.nodes.NodeId;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.representer.Representer;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * One mapping of a rule, with readers that say which field is wrong. Each throws {@link
 * IllegalArgumentException} for a bad value.
 */
public final class RuleYaml {
  private static final int MAX_CHARS = 1 << 20;
  private static final int MAX_DEPTH = 20;

  /** YAML aliases can expand a small text into a huge value, and a rule needs few of them. */
  private static final int MAX_ALIASES = 8;

  /** Some consoles write the name of their own class above the rule. */
  private static final Pattern CLASS_TAG = Pattern.compile("\\A(\\s*---)?\\s*!![\\w.$]+\\s*\\n");

  /** Spaces that come with pasting from a web page, and a tab that is not indentation. */
  private static final Pattern STRAY_SPACE = Pattern.compile("[\\u00a0\\u3000]|(?<=\\S)\\t+");

  private final Map<?, ?> fields;
  private final String path;

  private RuleYaml(Map<?, ?> fields, String path) {
    this.fields = fields;
    this.path = path;
  }

  /** Leaves every scalar but null as the text that was written: version 1.10 is not 1.1. */
  private static final class AsWritten extends Resolver {
    @Override
    public Tag resolve(NodeId kind, String value, boolean implicit) {
      Tag tag = super.resolve(kind, value, implicit);
      return kind == NodeId.scalar && !tag.equals(Tag.NULL) && !tag.equals(Tag.MERGE)
          ? Tag.STR
          : tag;
    }
  }

  /** Parses YAML or JSON into maps, lists and text, and never into other classes. */
  public static @Nullable Object load(String text) {
    if (text.length() > MAX_CHARS) {
      throw new IllegalArgumentException(
          "it has " + text.length() + " characters; expected at most " + MAX_CHARS);
    }
    var options = new LoaderOptions();

    options.setMaxAliasesForCollections(MAX_ALIASES);
    var unused = new DumperOptions();
    try {
      var yaml =
          new Yaml(
              new SafeConstructor(options),
              new Representer(unused),
              unused,
              options,
              new AsWritten());
      String tidied = tidy(text);
      checkDepth(yaml.parse(new StringReader(tidied)));
      return yaml.load(tidied);
    } catch (MarkedYAMLException e) {
      String line =
          e.getProblemMark() == null ? "" : "line " + (e.getProblemMark().getLine() + 1) + ": ";
      throw new IllegalArgumentException(line + e.getProblem(), e);
    } catch (RuntimeException | StackOverflowError e) {
      // A list that holds itself, used as a key, recurses without end.
      throw new IllegalArgumentException("it is not YAML: " + e.getMessage(), e);
    }
  }

  /** SnakeYAML has such a limit only from 1.31, and Spring Boot 2 forces an older one. */
  private static void checkDepth(Iterable<Event> events) {
    int depth = 0;
    for (Event event : events) {
      if (event instanceof CollectionEndEvent) {
        depth--;
      } else if (event instanceof CollectionStartEvent && ++depth > MAX_DEPTH) {
        throw new IllegalArgumentException("its nesting is deeper than " + MAX_DEPTH + " levels");
      }
    }
  }

  /** Removes what only a lenient YAML reader accepts: stray spaces, and a console's class tag. */
  static String tidy(String text) {
    return CLASS_TAG.matcher(STRAY_SPACE.matcher(text).replaceAll(" ")).replaceFirst("\n");
  }

  static RuleYaml of(@Nullable Object loaded) {
    return mapping(loaded, "");
  }

  private static RuleYaml mapping(@Nullable Object value, String path) {
    if (!(value instanceof Map<?, ?> map)) {
      throw new IllegalArgumentException(
          (path.isEmpty() ? "the rule" : path) + " is not a mapping of names to values");
    }
    return new RuleYaml(map, path.isEmpty() ? "" : path + '.');
  }

  boolean has(String key) {
    return fields.get(key) != null;
  }

  List<String> keys() {
    return fields.keySet().stream().map(key -> scalar(key, path + "key")).toList();
  }

  String text(String key, String fallback) {
    return has(key) ? scalar(fields.get(key), path + key) : fallback;
  }

  String text(String key) {
    return scalar(required(key), path + key);
  }

  boolean flag(String key, boolean fallback) {
    return switch (text(key, "").toLowerCase(Locale.ROOT)) {
      case "" -> fallback;
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw bad(key, "true or false");
    };
  }

  int count(String key, int fallback) {
    if (!text(key, "0").matches("[0-9]{1,9}")) {
      throw bad(key, "a whole number, 0 or more");
    }
    return has(key) ? Integer.parseInt(text(key)) : fallback;
  }

  RuleYaml child(String key) {
    return mapping(required(key), path + key);
  }

  List<RuleYaml> children(String key) {
    List<?> items = list(key);
    return IntStream.range(0, items.size())
        .mapToObj(i -> mapping(items.get(i), path + key + '[' + i + ']'))
        .toList();
  }

  List<String> texts(String key) {
    return list(key).stream().map(item -> scalar(item, path + key)).toList();
  }

  Object required(String key) {
    Object value = fields.get(key);
    if (value == null) {
      throw new IllegalArgumentException(path + key + " is missing");
    }
    return value;
  }

  /**
   * Refuses unknown fields. Use it where ignoring a misspelt field would apply the rule more widely
   * than was meant.
   */
  void allowOnly(String... known) {
    for (String key : keys()) {
      if (!List.of(known).contains(key)) {
        throw new IllegalArgumentException(
            path + key + " is unknown; expected one of " + String.join(", ", known));
      }
    }
  }

  IllegalArgumentException bad(String key, String expected) {
    return new IllegalArgumentException(
        path + key + " is \"" + text(key, "") + "\"; expected " + expected);
  }

  /** A lone value counts as a list of one. */
  private List<?> list(String key) {
    Object value = fields.get(key);
    return value instanceof List<?> items ? items : value == null ? List.of() : List.of(value);
  }

  private static String scalar(@Nullable Object value, String path) {
    if (value == null || value instanceof Map || value instanceof Collection) {
      throw new IllegalArgumentException(path + " is not a single value");
    }
    return value.toString().strip();
  }
}
