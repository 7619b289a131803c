package io.covey.registry.internal.store;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** JSON as plain trees, so that nothing in a node ever names a class to load. */
public final class JsonTrees {
  private static final JsonFactory PARSERS = new JsonFactory();
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final int MAX_DEPTH = 100;

  private JsonTrees() {}

  public static ObjectNode object() {
    return NODES.objectNode();
  }

  /**
   * Empty text gives a missing node.
   *
   * @throws IllegalArgumentException without quoting the text, which may hold a token
   */
  public static JsonNode parse(String text) {
    try (JsonParser parser = PARSERS.createParser(text)) {
      return parser.nextToken() == null ? MissingNode.getInstance() : value(parser, 0);
    } catch (IOException e) {
      throw new IllegalArgumentException("it is not JSON");
    }
  }

  /** Jackson's mapper could do this, but loading it takes a tenth of a consumer's start-up. */
  private static JsonNode value(JsonParser parser, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException("it is nested more than " + MAX_DEPTH + " deep");
    }
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        ObjectNode object = NODES.objectNode();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          parser.nextToken();
          object.set(name, value(parser, depth + 1));
        }
        yield object;
      }
      case START_ARRAY -> {
        ArrayNode array = NODES.arrayNode();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          array.add(value(parser, depth + 1));
        }
        yield array;
      }
      case VALUE_STRING -> NODES.textNode(parser.getText());
      case VALUE_NUMBER_INT ->
          parser.getNumberType() == JsonParser.NumberType.INT
              ? NODES.numberNode(parser.getIntValue())
              : NODES.numberNode(parser.getBigIntegerValue());
      case VALUE_NUMBER_FLOAT -> NODES.numberNode(parser.getDoubleValue());
      case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
      default -> NODES.nullNode();
    };
  }

  /** The field as text; empty if it is missing, null or not a scalar. */
  public static String text(JsonNode object, String field) {
    JsonNode value = object.path(field);
    return value.isNull() ? "" : value.asText();
  }

  public static Map<String, String> texts(JsonNode object) {
    var texts = new HashMap<String, String>();
    object.fieldNames().forEachRemaining(field -> texts.put(field.intern(), text(object, field)));
    return texts;
  }

  /** In order. Jackson's own {@code properties} came only with 2.15. */
  public static Map<String, JsonNode> fieldsOf(JsonNode object) {
    var fields = new LinkedHashMap<String, JsonNode>();
    object.fieldNames().forEachRemaining(name -> fields.put(name, object.get(name)));
    return fields;
  }
}
