package io.covey.spring.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.util.xml.DomUtils;
import org.w3c.dom.Element;

class SchemaTest {
  @ParameterizedTest
  @EnumSource(Kind.class)
  void theSchemaOffersExactlyTheHonouredAttributes(Kind kind) throws Exception {
    Element schema;
    try (InputStream in = getClass().getResourceAsStream("/io/covey/spring/elements.xsd")) {
      schema =
          DocumentBuilderFactory.newDefaultNSInstance()
              .newDocumentBuilder()
              .parse(in)
              .getDocumentElement();
    }
    var honoured = new ArrayList<>(AttributeCheck.honoured(kind));
    if (kind == Kind.PROTOCOL) {
      honoured.add("name"); // It can only be dubbo, but everyone writes it.
    }

    assertThat(attributes(schema, named(schema, "element", kind.label())))
        .containsExactlyInAnyOrderElementsOf(honoured);
  }

  private static List<String> attributes(Element schema, Element owner) {
    var names = new ArrayList<String>();
    for (Element child : DomUtils.getChildElements(owner)) {
      switch (child.getLocalName()) {
        case "attribute" -> {
          assertThat(child.getAttribute("type")).isEqualTo("xsd:string");
          names.add(child.getAttribute("name"));
        }
        case "attributeGroup" ->
            names.addAll(
                attributes(schema, named(schema, "attributeGroup", child.getAttribute("ref"))));
        default -> names.addAll(attributes(schema, child));
      }
    }
    return names;
  }

  private static Element named(Element schema, String tag, String name) {
    return DomUtils.getChildElementsByTagName(schema, tag).stream()
        .filter(element -> element.getAttribute("name").equals(name))
        .findFirst()
        .orElseThrow();
  }
}
