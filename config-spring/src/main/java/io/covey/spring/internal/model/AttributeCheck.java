package io.covey.spring.internal.model;

import io.covey.rpc.ConfigurationException;
import io.covey.spring.internal.model.Treatment.Harmless;
import io.covey.spring.internal.model.Treatment.Passed;
import io.covey.spring.internal.model.Treatment.Structural;
import io.covey.spring.internal.model.Treatment.Unsafe;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Checks elements against the {@link AttributeTable}. */
final class AttributeCheck {
  private final Set<String> ignored = new TreeSet<>();

  private AttributeCheck() {}

  /**
   * Returns the names of the harmless settings that Covey will ignore.
   *
   * @throws ConfigurationException for an attribute that is unknown, or unsafe to ignore
   */
  static Set<String> ignoredIn(List<ConfigElement> elements) {
    var check = new AttributeCheck();
    elements.forEach(check::check);
    return check.ignored;
  }

  /** The attributes that have an effect. */
  static List<String> honoured(Kind kind) {
    return AttributeTable.of(kind).entrySet().stream()
        .filter(row -> row.getValue() instanceof Passed || row.getValue() instanceof Structural)
        .map(Map.Entry::getKey)
        .toList();
  }

  private void check(ConfigElement element) {
    Map<String, Treatment> table = AttributeTable.of(element.kind());
    Treatment whole = table.get(AttributeTable.WHOLE_ELEMENT);
    if (whole instanceof Unsafe unsafe) {
      throw element.error("this element cannot be ignored safely, and " + unsafe.reason(), null);
    }
    if (whole instanceof Harmless) {
      ignored.add("<dubbo:" + element.kind().label() + ">");
      return;
    }
    // Another protocol is the root cause of the attributes that go with it, so it is named first.
    String protocol = element.kind() == Kind.PROTOCOL ? "name" : "protocol";
    element.attributes().entrySet().stream()
        .sorted(Comparator.comparing(attribute -> !attribute.getKey().equals(protocol)))
        .forEach(each -> check(element, each.getKey(), each.getValue(), table.get(each.getKey())));
    for (ConfigElement parameter : element.children(Kind.PARAMETER)) {
      // A parameter is another way to write an attribute, and no safer.
      String key = parameter.require("key");
      String value = parameter.get("value");
      if (value != null && table.get(key) instanceof Unsafe unsafe) {
        check(element, key, value, unsafe);
      }
    }
    element.children().forEach(this::check);
  }

  private void check(
      ConfigElement element, String name, String value, @Nullable Treatment treatment) {
    if (treatment == null) {
      throw element.error(
          ConfigurationException.badValue(
              "an attribute", name, "one of " + String.join(", ", honoured(element.kind()))));
    }
    if (treatment instanceof Harmless) {
      ignored.add(element.kind().label() + ' ' + name);
    } else if (treatment instanceof Unsafe unsafe && !unsafe.tolerates(value)) {
      String expected =
          unsafe.tolerated().isEmpty() ? "no value" : String.join(" or ", unsafe.tolerated());
      throw element.error(
          ConfigurationException.badValue(name, value, expected + ": " + unsafe.reason()));
    }
  }
}
