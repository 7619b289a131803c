package io.covey.netty.internal.transport;

import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.text.Text;
import io.covey.rpc.URL;
import org.jspecify.annotations.Nullable;

/** What tells the services of one port apart. An absent group or version is empty. */
public record ServiceKey(String group, String path, String version) {
  private static final String NO_VERSION = "0.0.0";

  public static ServiceKey of(@Nullable String group, String path, @Nullable String version) {
    return new ServiceKey(
        group == null ? "" : group,
        path,
        version == null || version.equals(NO_VERSION) ? "" : version);
  }

  public static ServiceKey of(ServiceDescriptor<?> service, URL url) {
    String path = url.getPath().isEmpty() ? service.name() : url.getPath();
    return of(url.getGroup(), path, url.getVersion());
  }

  /** The version as a request spells it. */
  public String wireVersion() {
    return version.isEmpty() ? NO_VERSION : version;
  }

  @Override
  public String toString() {
    return Text.printable(
        (group.isEmpty() ? "" : group + '/') + path + (version.isEmpty() ? "" : ':' + version));
  }
}
