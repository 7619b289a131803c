package io.covey.cli.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a call's arguments from JSON, without changing any of them. */
final class JsonArguments {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private JsonArguments() {}

  /** The items of an array; any other value is the only argument. */
  static @Nullable Object[] parse(String text) {
    try (JsonParser json = JSON.createParser(text)) {
      Object value = read(json, json.nextToken());
      if (json.nextToken() != null) {
        throw new JsonParseException(json, "More follows");
      }
      return value instanceof List<?> items ? items.toArray() : new @Nullable Object[] {value};
    } catch (IOException | NumberFormatException e) {
      // The parser's message quotes the text, which may hold a secret.
      String where =
          e instanceof JsonParseException at && at.getLocation() != null
              ? " near column " + at.getLocation().getColumnNr()
              : "";
      throw Exit.BAD_INPUT.because(
          "The arguments are not JSON, or repeat a key,"
              + where
              + "; expected an array such as '[\"Ada\", 7]'");
    }
  }

  private static @Nullable Object read(JsonParser json, @Nullable JsonToken token)
      throws IOException {
    return switch (Objects.requireNonNullElse(token, JsonToken.NOT_AVAILABLE)) {
      case START_ARRAY -> list(json);
      case START_OBJECT -> map(json);
      case VALUE_STRING -> json.getText();
      case VALUE_NUMBER_INT -> json.getNumberValue();
      case VALUE_NUMBER_FLOAT -> decimal(json.getText());
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      case VALUE_NULL -> null;
      default -> throw new JsonParseException(json, "A value is missing");
    };
  }

  private static List<@Nullable Object> list(JsonParser json) throws IOException {
    var items = new ArrayList<@Nullable Object>();
    for (JsonToken next = json.nextToken(); next != JsonToken.END_ARRAY; next = json.nextToken()) {
      items.add(read(json, next));
    }
    return items;
  }

  private static Map<String, @Nullable Object> map(JsonParser json) throws IOException {
    var fields = new LinkedHashMap<String, @Nullable Object>();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      fields.put(name, read(json, json.nextToken()));
    }
    return fields;
  }

  /**
   * A double if that has the same digits, since a parameter of type {@code Object} expects one.
   * Otherwise the exact number.
   */
  private static Number decimal(String text) {
    var exact = new BigDecimal(text);
    double near = Double.parseDouble(text);
    if (Double.isFinite(near) && BigDecimal.valueOf(near).toString().equals(exact.toString())) {
      return near;
    }
    return exact;
  }
}
