package io.covey.netty.internal.hessian;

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

  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 4;

  private long bytes;

  void add(long more) {
    bytes += more;
    if (bytes > MAX_BYTES) {
      throw new CodecException(
          "it has too many values: they would take more than %d MiB, a quarter of the heap"
              .formatted(MAX_BYTES >> 20));
    }
  }
}
