package io.covey;

/** The settings of one method, with all its overloads. Not thread-safe. */
public final class MethodBuilder extends CallSettings<MethodBuilder> {
  MethodBuilder() {}

  /** Makes calls end once they are written: no answer comes, not even a failure. */
  public MethodBuilder oneWay() {
    return parameter("return", "false");
  }
}
