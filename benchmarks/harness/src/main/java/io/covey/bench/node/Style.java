package io.covey.bench.node;

/** How a load makes its calls. */
public enum Style {
  BLOCKING,
  ASYNC,
  /** Blocking and async by turns. */
  MIXED;

  boolean blocks(int call) {
    return this == BLOCKING || (this == MIXED && call % 2 == 0);
  }
}
