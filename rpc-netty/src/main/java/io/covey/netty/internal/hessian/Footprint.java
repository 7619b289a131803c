package io.covey.netty.internal.hessian;

import io.covey.internal.setting.Setting;

/**
 * Estimates the heap that a body takes as it is decoded. One byte on the wire can stand for an
 * object of a hundred bytes, so limiting the body's size does not limit the heap.
 */
final class Footprint {
  static final int SLOT = 8;
  static final int SCALAR = 32;
  static final int ENTRY = 40;
  static final int COMPOUND = 64;
  static final int DEFINITION = 1024;

  static final Setting<Integer> LIMIT =
      Setting.number(
          "decoded.bytes",
          (int) Math.min(Runtime.getRuntime().maxMemory() / 4, Integer.MAX_VALUE),
          1);

  private final int limit;
  private long bytes;

  Footprint(int limit) {
    this.limit = limit;
  }

  void add(long more) {
    bytes += more;
    if (bytes > limit) {
      throw new CodecException(
          "it has too many values: they would take more than "
              + LIMIT
              + '='
              + limit
              + " of the heap");
    }
  }
}
