package io.covey.spring.internal.beans;

import io.covey.internal.text.Text;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Kind;
import io.covey.spring.internal.model.Property;
import java.util.ArrayList;
import java.util.List;

/** Where to look for annotated services. */
final class ScannedPackages {
  private ScannedPackages() {}

  static List<String> of(
      List<ConfigElement> declared, List<Property> properties, Placeholders placeholders) {
    var packages = new ArrayList<String>();
    for (ConfigElement element : declared) {
      if (element.kind() == Kind.ANNOTATION) {
        packages.addAll(Text.commaList(element.resolve(placeholders).get("package")));
      }
    }
    Property.find(properties, "dubbo.scan.base-packages")
        .ifPresent(list -> packages.addAll(Text.commaList(placeholders.substitute(list.value()))));
    return packages;
  }
}
