package io.covey.spring.internal.xml;

import io.covey.spring.internal.beans.CoveyRegistrar;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.support.GenericBeanDefinition;
import org.springframework.beans.factory.xml.NamespaceHandler;
import org.springframework.beans.factory.xml.ParserContext;
import org.springframework.util.xml.DomUtils;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;

/** Copies elements as they are written. They are checked later, once placeholders have values. */
public final class DubboNamespaceHandler implements NamespaceHandler {
  private static final Set<String> NAMESPACES =
      Set.of("http://dubbo.apache.org/schema/dubbo", "http://code.alibabatech.com/schema/dubbo");
  private static final Set<String> XML_OWN_NAMESPACES =
      Set.of(
          XMLConstants.XMLNS_ATTRIBUTE_NS_URI,
          XMLConstants.XML_NS_URI,
          XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);

  @Override
  public void init() {}

  @Override
  public @Nullable BeanDefinition parse(Element xml, ParserContext context) {
    String file = context.getReaderContext().getResource().getDescription();
    ConfigElement element = read(xml, file, context);
    if (context.isNested()) {
      throw element.error("it cannot be an inner bean; move it up and refer to its id", null);
    }
    if (Set.of(Kind.METHOD, Kind.ARGUMENT, Kind.PARAMETER).contains(element.kind())) {
      throw element.error("it belongs inside the element that it configures", null);
    }
    CoveyRegistrar.declare(element, context.getRegistry());
    return null;
  }

  @Override
  public BeanDefinitionHolder decorate(Node xml, BeanDefinitionHolder bean, ParserContext context) {
    context.getReaderContext().error(xml.getNodeName() + " cannot be part of a <bean>", xml);
    return bean;
  }

  private static ConfigElement read(Element xml, String file, ParserContext context) {
    Kind kind = Kind.labelled(xml.getLocalName());
    var attributes = new HashMap<String, String>();
    var children = new ArrayList<ConfigElement>();
    NamedNodeMap all = xml.getAttributes();
    for (int i = 0; i < all.getLength(); i++) {
      Node attribute = all.item(i);
      if (attribute.getNamespaceURI() == null) {
        attributes.put(attribute.getLocalName(), attribute.getNodeValue());
      } else if (!XML_OWN_NAMESPACES.contains(attribute.getNamespaceURI())) {
        var parameter = Map.of("key", attribute.getLocalName(), "value", attribute.getNodeValue());
        children.add(new ConfigElement(Kind.PARAMETER, parameter, List.of(), file));
      }
    }
    var bare = new ConfigElement(kind, attributes, List.of(), file);
    if (!kind.isHonoured()) {
      return bare;
    }
    boolean hasClass = kind == Kind.SERVICE && !xml.getAttribute("class").isBlank();
    for (Element child : DomUtils.getChildElements(xml)) {
      if (NAMESPACES.contains(child.getNamespaceURI())) {
        children.add(read(child, bare.toString(), context));
      } else if (!hasClass || !child.getLocalName().equals("property")) {
        throw bare.error(
            "unexpected <" + child.getTagName() + ">; only a service with a class has properties",
            null);
      }
    }
    if (hasClass) {
      if (!xml.getAttribute("ref").isBlank()) {
        throw bare.badValue("ref", "none, because class is set");
      }
      attributes.put("ref", registerImplementation(xml, context));
    }
    return new ConfigElement(kind, attributes, children, file);
  }

  /** Makes a bean of a service's {@code class} and {@code property} children; returns its name. */
  private static String registerImplementation(Element service, ParserContext context) {
    var bean = new GenericBeanDefinition();
    bean.setBeanClassName(service.getAttribute("class").strip());
    bean.setResource(context.getReaderContext().getResource());
    context.getDelegate().parsePropertyElements(service, bean);
    return context.getReaderContext().registerWithGeneratedName(bean);
  }
}
