package io.covey.cli.internal;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code [group/]interface[:version]}, where a missing part is empty. */
record ServiceName(String group, String interfaceName, String version) {
  private static final Pattern FORM =
      Pattern.compile("(?:([^/]*)/)?([^\\s/,&=?:*]+)(?::([^/:]*))?");

  static ServiceName parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw ConfigurationException.badValue("The service", text, "[group/]interface[:version]");
    }
    return new ServiceName(
        Objects.toString(parts.group(1), ""), parts.group(2), Objects.toString(parts.group(3), ""));
  }

  static ServiceName of(URL url) {
    return new ServiceName(
        url.getParameter("group", ""), url.getServiceInterface(), url.getParameter("version", ""));
  }

  /** A copy with the wildcard {@code *} for a missing group or version. */
  ServiceName widened() {
    return new ServiceName(
        group.isEmpty() ? "*" : group, interfaceName, version.isEmpty() ? "*" : version);
  }

  Map<String, String> parameters() {
    return Map.of("group", group, "version", version);
  }

  URL url() {
    return URL.of("consumer", "", 0, interfaceName, parameters());
  }

  @Override
  public String toString() {
    return url().getServiceKey();
  }
}
