package io.covey.cli.internal;

import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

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

  /** Whether the consumer asks for this group and version. Here too, {@code *} stands for any. */
  boolean isWantedBy(URL consumer) {
    return accepts(consumer.getGroup(), group) && accepts(consumer.getVersion(), version);
  }

  private static boolean accepts(@Nullable String wanted, String offered) {
    List<String> names = Text.commaList(wanted);
    return offered.equals("*")
        || (names.isEmpty() ? offered.isEmpty() : names.contains("*") || names.contains(offered));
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
