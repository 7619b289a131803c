package com.alibaba.dubbo.common;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The older name of {@link org.apache.dubbo.common.URL}. */
public class URL extends org.apache.dubbo.common.URL {
  private static final long serialVersionUID = 1;

  public URL(org.apache.dubbo.common.URL url) {
    super(
        url.getProtocol(),
        url.getUsername(),
        url.getPassword(),
        url.getHost(),
        url.getPort(),
        url.getPath(),
        url.getParameters());
  }

  public static URL valueOf(String text) {
    return new URL(org.apache.dubbo.common.URL.valueOf(text));
  }

  @Override
  public URL addParameter(String key, @Nullable String value) {
    return new URL(super.addParameter(key, value));
  }

  @Override
  public URL addParameters(@Nullable Map<String, String> more) {
    return new URL(super.addParameters(more));
  }

  @Override
  public URL removeParameter(String key) {
    return new URL(super.removeParameter(key));
  }
}
