package io.covey.spring.internal.model;

import static java.util.Objects.requireNonNull;

import io.covey.internal.text.Spelling;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Words the warning about a property that sets nothing. A placeholder may still use it, so it is no
 * error.
 */
final class UnusedProperty {
  private UnusedProperty() {}

  /**
   * Empty unless its key begins like an element's, such as {@code dubbo.registry.}, or nearly so.
   */
  static Optional<String> describe(Property property) {
    String rest = property.after("dubbo");
    String[] parts = rest == null ? new String[0] : property.splitFirst(rest);
    if (parts.length == 0) {
      return Optional.empty();
    }
    Map<String, Kind> kinds = kindsByName();
    String attribute = parts.length == 1 ? "" : parts[1].toLowerCase(Locale.ROOT);
    Optional<String> element =
        kinds.keySet().stream().filter(name -> property.after("dubbo." + name) != null).findAny();
    if (element.isPresent()) {
      // Kubernetes makes variables such as DUBBO_PROVIDER_SERVICE_HOST for a service of that name.
      return property.isVariable()
          ? Optional.empty()
          : Optional.of(
              property
                  + hint(
                      element.get(),
                      Spelling.nearest(
                          attribute,
                          AttributeCheck.honoured(requireNonNull(kinds.get(element.get()))))));
    }
    return Spelling.nearest(parts[0], kinds.keySet())
        .filter(name -> name.length() > "ssl".length() && !attribute.isEmpty())
        .map(
            name ->
                property
                    + hint(
                        name,
                        Optional.of(
                            property.isVariable() ? attribute.replace('_', '.') : parts[1])));
  }

  private static Map<String, Kind> kindsByName() {
    var kinds = new HashMap<String, Kind>();
    for (Kind kind : Kind.values()) {
      kinds.put(kind.label(), kind);
      kinds.put(kind.plural(), kind);
    }
    return kinds;
  }

  private static String hint(String element, Optional<String> attribute) {
    return attribute.map(name -> " (did you mean dubbo." + element + '.' + name + "?)").orElse("");
  }
}
