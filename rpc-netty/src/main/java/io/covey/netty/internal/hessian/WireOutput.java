package io.covey.netty.internal.hessian;

import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.buffer.SpareArrays;
import java.util.Arrays;

/** Writes the scalars of the Hessian 2 grammar, each in its shortest form, to a growing array. */
final class WireOutput {
  private static final int CHUNK = 0x8000;
  private static final int MAX_BYTES = 1 << 30;
  private static final long NEGATIVE_ZERO = Double.doubleToRawLongBits(-0.0);

  private static final int FIRST_BYTES = 512;

  private final SpareArrays spares;
  private byte[] bytes = new byte[FIRST_BYTES];
  private int size;

  WireOutput(SpareArrays spares) {
    this.spares = spares;
  }

  /**
   * Returns what was written and forgets it. A large array is given away, and a small one copied.
   */
  Bytes drain() {
    Bytes written;
    if (bytes.length < SpareArrays.SMALLEST) {
      written = Bytes.of(Arrays.copyOf(bytes, size));
    } else {
      written = new Bytes(bytes, size);
      bytes = new byte[FIRST_BYTES];
    }
    size = 0;
    return written;
  }

  private void reserve(long count) {
    if (count > bytes.length - size) {
      grow(count);
    }
  }

  private void grow(long count) {
    if (size + count > MAX_BYTES) {
      throw new CodecException("the body is larger than 1 GiB");
    }
    bytes =
        spares.grow(
            bytes, size, (int) Math.min(MAX_BYTES, size + count + Math.max(size, FIRST_BYTES)));
  }

  /** Bytes that were encoded before. */
  void raw(byte[] encoded) {
    reserve(encoded.length);
    append(encoded, 0, encoded.length);
  }

  void tag(int tag) {
    reserve(1);
    bytes[size++] = (byte) tag;
  }

  private void tagged(long tag, long value, int count) {
    reserve(1L + count);
    byte[] target = bytes;
    int at = size;
    target[at] = (byte) tag;
    for (int i = 1; i <= count; i++) {
      target[at + i] = (byte) (value >> (8 * (count - i)));
    }
    size = at + 1 + count;
  }

  /** A number whose high bits go into its tag. */
  private void compact(int zeroTag, long value, int count) {
    tagged(zeroTag + (value >> (8 * count)), value, count);
  }

  void int32(int value) {
    if (value >= -0x10 && value < 0x30) {
      compact(0x90, value, 0);
    } else if (value >= -0x800 && value < 0x800) {
      compact(0xc8, value, 1);
    } else if (value >= -0x40000 && value < 0x40000) {
      compact(0xd4, value, 2);
    } else {
      tagged('I', value, 4);
    }
  }

  void int64(long value) {
    if (value >= -8 && value < 0x10) {
      compact(0xe0, value, 0);
    } else if (value >= -0x800 && value < 0x800) {
      compact(0xf8, value, 1);
    } else if (value >= -0x40000 && value < 0x40000) {
      compact(0x3c, value, 2);
    } else if (value == (int) value) {
      tagged('Y', value, 4);
    } else {
      tagged('L', value, 8);
    }
  }

  void float64(double value) {
    long bits = Double.doubleToRawLongBits(value);
    int whole = (int) value;
    int thousandths = (int) (value * 1000);
    if (bits == NEGATIVE_ZERO) {
      tagged('D', bits, 8);
    } else if (value == 0 || value == 1) {
      tag(0x5b + whole);
    } else if (value == (byte) whole) {
      tagged(0x5d, whole, 1);
    } else if (value == (short) whole) {
      tagged(0x5e, whole, 2);
    } else if (value == 0.001 * thousandths) {
      tagged(0x5f, thousandths, 4);
    } else {
      tagged('D', bits, 8);
    }
  }

  /** Widens by the digits, so that 1.1f is 1.1 to a reader that has no declared type. */
  void float32(float value) {
    double decimal = Double.parseDouble(Float.toString(value));
    float64((float) decimal == value ? decimal : value);
  }

  void date(long millis) {
    long minutes = millis / 60_000;
    if (millis % 60_000 == 0 && minutes == (int) minutes) {
      tagged('K', minutes, 4);
    } else {
      tagged('J', millis, 8);
    }
  }

  void string(String text) {
    reserve(text.length());
    int start = 0;
    while (text.length() - start > CHUNK) {
      int length = Character.isHighSurrogate(text.charAt(start + CHUNK - 1)) ? CHUNK - 1 : CHUNK;
      tagged('R', length, 2);
      characters(text, start, start + length);
      start += length;
    }
    int length = text.length() - start;
    if (length < 0x20) {
      tag(length);
    } else if (length < 0x400) {
      compact(0x30, length, 1);
    } else {
      tagged('S', length, 2);
    }
    characters(text, start, text.length());
  }

  @SuppressWarnings("deprecation") // That method is right for ASCII, and copies it in one go.
  private void characters(String text, int start, int end) {
    for (int i = start; i < end; i++) {
      if (text.charAt(i) >= 0x80) {
        beyondAscii(text, start, end);
        return;
      }
    }
    reserve(end - start);
    text.getBytes(start, end, bytes, size);
    size += end - start;
  }

  private void beyondAscii(String text, int start, int end) {
    reserve(3L * (end - start));
    byte[] target = bytes;
    int at = size;
    for (int i = start; i < end; i++) {
      char c = text.charAt(i);
      if (c < 0x80) {
        target[at++] = (byte) c;
      } else if (c < 0x800) {
        target[at++] = (byte) (0xc0 | c >> 6);
        target[at++] = (byte) (0x80 | (c & 0x3f));
      } else {
        target[at++] = (byte) (0xe0 | c >> 12);
        target[at++] = (byte) (0x80 | (c >> 6 & 0x3f));
        target[at++] = (byte) (0x80 | (c & 0x3f));
      }
    }
    size = at;
  }

  void binary(byte[] data) {
    reserve(data.length + 3L * (data.length / CHUNK + 1));
    int start = 0;
    for (; data.length - start > CHUNK; start += CHUNK) {
      tagged('A', CHUNK, 2);
      append(data, start, CHUNK);
    }
    int length = data.length - start;
    if (length < 0x10) {
      tag(0x20 + length);
    } else if (length < 0x400) {
      compact(0x34, length, 1);
    } else {
      tagged('B', length, 2);
    }
    append(data, start, length);
  }

  private void append(byte[] data, int start, int length) {
    System.arraycopy(data, start, bytes, size, length);
    size += length;
  }
}
