package io.covey.spring.internal.model;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The kinds of element in Dubbo's configuration. */
public enum Kind {
  APPLICATION,
  REGISTRY,
  PROTOCOL,
  PROVIDER,
  CONSUMER,
  SERVICE,
  REFERENCE,
  METHOD,
  ARGUMENT,
  PARAMETER,
  MODULE,
  MONITOR,
  METADATA_REPORT,
  METRICS,
  TRACING,
  TRIPLE,
  CONFIG_CENTER,
  SSL,
  ANNOTATION;

  /** The kind that users write as {@code label}, which must be one. */
  public static Kind labelled(String label) {
    return valueOf(label.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** False if Covey ignores or refuses such an element whole, whatever it holds. */
  public boolean isHonoured() {
    return !AttributeTable.of(this).containsKey(AttributeTable.WHOLE_ELEMENT);
  }

  boolean isEndpoint() {
    return this == SERVICE || this == REFERENCE;
  }

  /** Whether keys such as {@code dubbo.registry.address} can describe a whole element. */
  boolean hasOwnKeys() {
    return switch (this) {
      case SERVICE, REFERENCE, METHOD, ARGUMENT, PARAMETER, TRIPLE, ANNOTATION -> false;
      default -> true;
    };
  }

  /** As in {@code dubbo.registries.north.address}. */
  String plural() {
    return this == REGISTRY ? "registries" : label() + 's';
  }

  /** The attribute that a property or an annotation means by this name, if any. */
  public @Nullable String attribute(String spelling) {
    String letters = Property.normalize(spelling);
    String wanted =
        switch (letters) {
          case "registryids" -> "registry";
          case "protocolids" -> "protocol";
          case "providerids" -> "provider";
          default -> letters;
        };
    return AttributeTable.of(this).keySet().stream()
        .filter(name -> Property.normalize(name).equals(wanted))
        .findFirst()
        .orElse(null);
  }

  /** The name that users write, such as {@code config-center}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
