package io.covey.compat.internal.call;

import java.util.Map;
import org.apache.dubbo.common.URL;

/** One of Covey's URLs as Dubbo's, without a copy. */
public final class UrlView extends URL {
  private static final long serialVersionUID = 1;

  private final transient io.covey.rpc.URL url;

  public UrlView(io.covey.rpc.URL url) {
    this.url = url;
  }

  @Override
  public String getProtocol() {
    return url.getProtocol();
  }

  @Override
  public String getHost() {
    return url.getHost();
  }

  @Override
  public int getPort() {
    return url.getPort();
  }

  @Override
  public String getPath() {
    return url.getPath();
  }

  @Override
  public Map<String, String> getParameters() {
    return url.getParameters();
  }

  private Object writeReplace() {
    return new URL(getProtocol(), getHost(), getPort(), getPath(), getParameters());
  }
}
