package io.covey.spring.internal.model;

import io.covey.internal.setting.Setting;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** What a second application element does: the values of {@code dubbo.config.mode}. */
enum ApplicationMergeMode {
  STRICT,
  IGNORE,
  OVERRIDE,
  OVERRIDE_ALL,
  OVERRIDE_IF_ABSENT;

  private static final Setting<ApplicationMergeMode> MODE =
      Setting.of(
          "mode",
          STRICT,
          "strict, ignore, override, override_all or override_if_absent",
          text -> valueOf(text.toUpperCase(Locale.ROOT)));

  /** Combines a non-empty list of application elements into one. */
  static ConfigElement of(List<ConfigElement> applications, List<Property> properties) {
    ApplicationMergeMode mode =
        Property.find(properties, "dubbo.config.mode").map(p -> p.get(MODE)).orElse(STRICT);
    return applications.stream().reduce(mode::combine).orElseThrow();
  }

  private ConfigElement combine(ConfigElement first, ConfigElement second) {
    return switch (this) {
      case STRICT -> requireSame(first, second);
      case IGNORE -> first;
      case OVERRIDE -> second;
      case OVERRIDE_ALL -> merge(first, second);
      case OVERRIDE_IF_ABSENT -> merge(second, first);
    };
  }

  private static ConfigElement requireSame(ConfigElement first, ConfigElement second) {
    if (!second.require("name").equals(first.require("name"))
        || !Objects.equals(second.get("registry"), first.get("registry"))
        || !ElementParameters.of(second).equals(ElementParameters.of(first))) {
      throw second.error(
          "a context has one application, and this differs from %s; dubbo.config.mode can choose"
              .formatted(first),
          null);
    }
    return first;
  }

  private static ConfigElement merge(ConfigElement weak, ConfigElement strong) {
    var attributes = new HashMap<>(weak.attributes());
    attributes.putAll(strong.attributes());
    var children = Stream.concat(weak.children().stream(), strong.children().stream()).toList();
    return new ConfigElement(
        Kind.APPLICATION, attributes, children, strong.source(), strong.origins());
  }
}
