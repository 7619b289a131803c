package io.covey.spring.internal.annotations;

import io.covey.internal.bridge.Bridge;
import io.covey.rpc.ConfigurationException;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Kind;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ClassUtils;

/** Reads an annotation as the element that says the same in XML. */
final class AnnotationReader {
  private AnnotationReader() {}

  /** Reads a reference whose bean is wanted as {@code type}. */
  static ConfigElement reference(Annotation annotation, Class<?> type, String place) {
    ConfigElement element = read(Kind.REFERENCE, annotation, source(annotation, place));
    boolean generic = Bridge.installed().isGeneric(type);
    if (element.get("interface") == null) {
      if (!type.isInterface() || generic) {
        throw element.error(
            type.getName() + " is not a service interface; set interfaceClass or interfaceName",
            null);
      }
      return element.with("interface", type.getName());
    }
    return generic ? element.with("generic", "true") : element;
  }

  static ConfigElement service(Annotation annotation, Class<?> type, String bean, String place) {
    ConfigElement element =
        read(Kind.SERVICE, annotation, source(annotation, place)).with("ref", bean);
    if (element.get("interface") != null) {
      return element;
    }
    Class<?>[] interfaces = ClassUtils.getAllInterfacesForClass(type);
    if (interfaces.length == 0 || Bridge.installed().isGeneric(interfaces[0])) {
      throw element.error("it has no service interface; set interfaceClass or interfaceName", null);
    }
    return element.with("interface", interfaces[0].getName());
  }

  private static String source(Annotation annotation, String place) {
    return '@' + annotation.annotationType().getSimpleName() + " on " + place;
  }

  /** An attribute that has its default value is not set, so what it inherits stays. */
  private static ConfigElement read(Kind kind, Annotation annotation, String source) {
    var attributes = new HashMap<String, String>();
    var children = new ArrayList<ConfigElement>();
    new TreeMap<>(AnnotationUtils.getAnnotationAttributes(annotation))
        .forEach(
            (name, value) -> {
              if (Objects.deepEquals(value, AnnotationUtils.getDefaultValue(annotation, name))) {
                return;
              }
              if (value instanceof Annotation[] nested) {
                Kind nestedKind = kind == Kind.METHOD ? Kind.ARGUMENT : Kind.METHOD;
                Stream.of(nested).forEach(each -> children.add(read(nestedKind, each, source)));
              } else if (name.equals("parameters")) {
                children.addAll(parameters((String[]) value, source));
              } else {
                attributes.putIfAbsent(attribute(kind, name), text(value));
              }
            });
    return new ConfigElement(kind, attributes, children, source);
  }

  private static String attribute(Kind kind, String name) {
    return switch (name) {
      case "interfaceClass", "interfaceName" -> "interface";
      case "isReturn" -> "return";
      default -> Objects.requireNonNullElse(kind.attribute(name), name);
    };
  }

  private static String text(Object value) {
    if (value instanceof Class<?> type) {
      return type.getName();
    }
    return value instanceof String[] items ? String.join(",", items) : value.toString();
  }

  /**
   * Reads alternating keys and values, such as <code>{"a", "1"}</code>. One item may also hold
   * both, as in {@code "a=1"} or {@code "a:1"}.
   */
  private static List<ConfigElement> parameters(String[] items, String source) {
    var parameters = new ArrayList<ConfigElement>();
    for (var rest = List.of(items).iterator(); rest.hasNext(); ) {
      String[] pair = rest.next().split("[=:]", 2);
      if (pair.length == 1 && !rest.hasNext()) {
        throw new ConfigurationException(
            source + ": the parameter " + pair[0] + " has no value; give keys and values in turn");
      }
      var attributes = Map.of("key", pair[0], "value", pair.length == 2 ? pair[1] : rest.next());
      parameters.add(new ConfigElement(Kind.PARAMETER, attributes, List.of(), source));
    }
    return parameters;
  }
}
