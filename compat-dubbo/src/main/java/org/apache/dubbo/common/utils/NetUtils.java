package org.apache.dubbo.common.utils;

import io.covey.bootstrap.internal.addresses.LocalHost;

/** Facts about this machine. */
public final class NetUtils {
  private static final String HOST = LocalHost.detect();

  private NetUtils() {}

  /** The address that Covey registers if none is configured. */
  public static String getLocalHost() {
    return HOST;
  }
}
