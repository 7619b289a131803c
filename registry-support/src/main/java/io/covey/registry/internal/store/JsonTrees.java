package io.covey.registry.internal.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** JSON as plain trees, so that nothing in a node ever names a class to load. */
public final class JsonTrees {
  private static final JsonMapper MAPPER = new JsonMapper();

  private JsonTrees() {}

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /**
   * Empty text gives a missing node.
   *
   * @throws IllegalArgumentException without quoting the text, which may hold a token
   */
  public static JsonNode parse(String text) {
    try {
      return MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("it is not JSON");
    }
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
