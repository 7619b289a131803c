package org.apache.dubbo.common;

/** Something with an address, which can be asked whether it is up. */
public interface Node {
  URL getUrl();

  boolean isAvailable();

  void destroy();
}
