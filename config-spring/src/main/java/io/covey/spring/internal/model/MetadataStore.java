package io.covey.spring.internal.model;

import io.covey.bootstrap.internal.addresses.RegistryAddresses;
import io.covey.internal.text.Text;
import io.covey.rpc.URL;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Covey stores and reads metadata in its registries, so a metadata report has to be one of them.
 */
final class MetadataStore {
  private MetadataStore() {}

  static void requireAmong(List<ConfigElement> registries, ConfigElement report) {
    if (report.get("address") == null) {
      return;
    }
    Set<String> places = places(report);
    if (!places.isEmpty()
        && registries.stream().allMatch(r -> Collections.disjoint(places(r), places))) {
      throw report.error(
          "address names %s, which is not a registry's server and group; Covey keeps metadata in"
                  .formatted(String.join(", ", places))
              + " its registries and has no separate metadata store",
          null);
    }
  }

  /** Each server, with the folder that is used on it. */
  private static Set<String> places(ConfigElement element) {
    String address = element.require("address");
    var places = new TreeSet<String>();
    for (URL url :
        ErrorLocator.run(
            List.of(element), () -> RegistryAddresses.parse(address, element.attributes()))) {
      if (url.getProtocol().equals("none")) {
        continue;
      }
      String group = url.getParameter("group", "dubbo").replaceAll("^/|/$", "");
      for (String server :
          Text.commaList(url.getAddress() + ',' + url.getParameter("backup", ""))) {
        String withPort = server.matches(".*:\\d+") ? server : server + ":2181";
        places.add(url.getProtocol() + "://" + withPort + '/' + group);
      }
    }
    return places;
  }
}
