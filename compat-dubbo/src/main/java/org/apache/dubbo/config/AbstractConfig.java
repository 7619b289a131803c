package org.apache.dubbo.config;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settings under the names of their XML attributes. They are read and checked when a service is
 * exported or a reference is made, so a later change has no effect. Not thread-safe.
 */
public abstract class AbstractConfig implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<String, String> attributes = new TreeMap<>();

  public @Nullable String getId() {
    return text("id");
  }

  public void setId(@Nullable String id) {
    set("id", id);
  }

  public @Nullable Boolean isDefault() {
    return flag("default");
  }

  public void setDefault(@Nullable Boolean isDefault) {
    set("default", isDefault);
  }

  /** A copy of the attributes that have been set. */
  public Map<String, String> getMetaData() {
    return new TreeMap<>(attributes);
  }

  final void set(String attribute, @Nullable Object value) {
    attributes.compute(attribute, (name, before) -> Objects.toString(value, null));
  }

  final @Nullable String text(String attribute) {
    return attributes.get(attribute);
  }

  final @Nullable Integer number(String attribute) {
    String text = text(attribute);
    return text == null ? null : Integer.valueOf(text);
  }

  final @Nullable Boolean flag(String attribute) {
    String text = text(attribute);
    return text == null ? null : Boolean.valueOf(text);
  }

  /** Names the object, and shows nothing that could hold a password. */
  @Override
  public String toString() {
    return getClass().getSimpleName()
        + Stream.of("id", "interface", "name")
            .filter(attributes::containsKey)
            .findFirst()
            .map(name -> " " + text(name))
            .orElse("");
  }
}
