package io.covey.nacos;

import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What Dubbo calls things in Nacos. */
final class Names {
  static final String RULES_GROUP = "dubbo";
  static final String MAPPING_GROUP = "mapping";
  static final String PROVIDERS = "providers";
  static final String CONSUMERS = "consumers";
  static final String LEGAL = "letters, digits and any of - _ . :";

  private static final Pattern LEGAL_NAME = Pattern.compile("[\\p{L}\\p{N}_.:-]+");
  private static final String NESTED = "___";

  private Names() {}

  static boolean isLegal(String name) {
    return LEGAL_NAME.matcher(name).matches();
  }

  /** A data id, or a group of the config store. */
  static String key(String name) {
    return name.replace("$", NESTED).replace('/', '-');
  }

  /** The reverse of {@link #key}, for the name of a class or a rule. */
  static String fromKey(String key) {
    return key.replace(NESTED, "$");
  }

  /** The service name of an interface-level entry, such as {@code providers:demo.Greeter::blue}. */
  static String entry(
      String category, String service, @Nullable String version, @Nullable String group) {
    return String.join(
            ":", category, service, Objects.toString(version, ""), Objects.toString(group, ""))
        .replace("$", NESTED);
  }

  /** The name as early releases of Dubbo wrote it, without its empty parts. */
  static String legacy(String entry) {
    return entry.replaceAll(":+(?=:|$)", "");
  }

  /**
   * The interface that a service name of this category stands for, in either spelling; else null.
   */
  static @Nullable String interfaceIn(String name, String category) {
    String[] parts = name.split(":", 3);
    return parts.length > 1 && parts[0].equals(category) ? fromKey(parts[1]) : null;
  }
}
