package org.apache.dubbo.common;

/** The release of Dubbo whose API this is. */
public final class Version {
  private Version() {}

  public static String getVersion() {
    return "3.3.7";
  }
}
