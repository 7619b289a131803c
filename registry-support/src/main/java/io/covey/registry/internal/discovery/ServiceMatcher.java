package io.covey.registry.internal.discovery;

import io.covey.internal.text.Text;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which entries of a folder concern a consumer. Dubbo asks the same of providers and of rules. */
final class ServiceMatcher {
  private static final String ANY = "*";

  private final String service;
  private final List<String> groups;
  private final @Nullable String group;
  private final @Nullable String version;

  ServiceMatcher(URL consumer) {
    this.service = consumer.getServiceInterface();
    this.group = consumer.getGroup();
    this.groups = Text.commaList(group);
    this.version = consumer.getVersion();
  }

  boolean matches(URL entry) {
    String offered = entry.getServiceInterface();
    return (offered.equals(service) || offered.equals(ANY))
        && matchesGroup(entry.getGroup())
        && (ANY.equals(version) || Objects.equals(version, entry.getVersion()));
  }

  private boolean matchesGroup(@Nullable String offered) {
    return ANY.equals(group)
        || Objects.equals(group, offered)
        || (offered != null && groups.contains(offered));
  }
}
