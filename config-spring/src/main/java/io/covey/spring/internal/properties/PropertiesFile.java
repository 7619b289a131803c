package io.covey.spring.internal.properties;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.spring.internal.model.Property;
import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** Reads a properties file in UTF-8, UTF-16 or an unknown code page. */
final class PropertiesFile {
  private PropertiesFile() {}

  /**
   * In a file of an unknown code page, what is not ASCII becomes {@link Property#UNREADABLE}. That
   * matters only in a key, and in a value that is used.
   */
  static Map<String, String> parse(byte[] bytes, String source) {
    String text;
    try {
      text = Text.decode(bytes);
    } catch (IllegalArgumentException notUtf8) {
      text = new String(bytes, ISO_8859_1);
      if (text.indexOf('\0') >= 0) {
        throw new ConfigurationException(source + ": " + notUtf8.getMessage());
      }
      // Marks the bytes before parsing, because characters that are written as escapes are fine.
      Map<String, String> values =
          parse(text.replaceAll("[^\\x00-\\x7f]", Property.UNREADABLE), source);
      for (String key : values.keySet()) {
        if (key.contains("dubbo.") && key.contains(Property.UNREADABLE)) {
          throw new ConfigurationException(
              Text.printable(key) + " in " + source + ": " + notUtf8.getMessage());
        }
      }
      return values;
    }
    return parse(text, source);
  }

  static Map<String, String> parse(String text, String source) {
    var properties = new Properties();
    try {
      properties.load(new StringReader(text));
    } catch (IOException | IllegalArgumentException e) {
      throw new ConfigurationException(source + ": " + e.getMessage(), e);
    }
    var values = new TreeMap<String, String>();
    properties.stringPropertyNames().forEach(key -> values.put(key, properties.getProperty(key)));
    return values;
  }
}
