package io.covey.netty.internal.hessian;

import io.covey.netty.internal.buffer.Bytes;
import java.util.Arrays;
import java.util.Date;
import org.jspecify.annotations.Nullable;

/**
 * Reads the scalars of the Hessian 2 grammar. It checks a declared length against the body before
 * it allocates.
 */
final class WireInput {
  private final byte[] bytes;
  private final int end;
  private int position;
  private int unclaimedBytes;

  WireInput(Bytes body) {
    this.bytes = body.array();
    this.end = body.length();
    this.unclaimedBytes = end;
  }

  int length() {
    return end;
  }

  int position() {
    return position;
  }

  int unclaimed() {
    return unclaimedBytes;
  }

  void moveTo(int position, int unclaimedBytes) {
    this.position = position;
    this.unclaimedBytes = unclaimedBytes;
  }

  int peek() {
    require(1);
    return bytes[position] & 0xff;
  }

  int next() {
    int next = peek();
    position++;
    return next;
  }

  /** Takes the next byte only if it is this one. */
  boolean take(int tag) {
    boolean found = peek() == tag;
    position += found ? 1 : 0;
    return found;
  }

  /** Takes the next bytes only if they are these. */
  boolean take(byte[] expected) {
    boolean found =
        expected.length <= end - position
            && Arrays.equals(
                bytes, position, position + expected.length, expected, 0, expected.length);
    position += found ? expected.length : 0;
    return found;
  }

  /** A copy of what has been read from this position on. */
  byte[] since(int start) {
    return Arrays.copyOfRange(bytes, start, position);
  }

  private void require(int count) {
    if (count > end - position) {
      throw new CodecException("the body ends too early");
    }
  }

  /** Checks a declared count. Each item takes a byte, so all counts together fit in the body. */
  int claim(int count, String owner, String items) {
    if (count < 0 || count > unclaimedBytes) {
      throw new CodecException(
          "%s declares %d %s, more than the body holds".formatted(owner, count, items));
    }
    unclaimedBytes -= count;
    return count;
  }

  private long unsigned(int count) {
    require(count);
    long value = 0;
    for (int i = 0; i < count; i++) {
      value = value << 8 | (bytes[position + i] & 0xff);
    }
    position += count;
    return value;
  }

  /** A number whose high bits are in its tag. */
  private long compact(long high, int count) {
    return high << (8 * count) | unsigned(count);
  }

  static boolean isString(int tag) {
    return tag < 0x20 || (tag >= 0x30 && tag <= 0x33) || tag == 'S' || tag == 'R';
  }

  private static boolean isBinary(int tag) {
    return (tag >= 0x20 && tag <= 0x2f) || (tag >= 0x34 && tag <= 0x37) || tag == 'B' || tag == 'A';
  }

  static boolean isInt(int tag) {
    return (tag >= 0x80 && tag <= 0xd7) || tag == 'I';
  }

  static boolean isLong(int tag) {
    return tag >= 0xd8 || (tag >= 0x38 && tag <= 0x3f) || tag == 'Y' || tag == 'L';
  }

  /** The scalar that starts with this tag, which has been taken. */
  @SuppressWarnings("JavaUtilDate") // The grammar's date is one.
  Object scalar(int tag) {
    if (isString(tag)) {
      return string(tag);
    } else if (isInt(tag)) {
      return integer(tag);
    } else if (isLong(tag)) {
      return int64(tag);
    } else if (isBinary(tag)) {
      return binary(tag);
    }
    return switch (tag) {
      case 'T' -> true;
      case 'F' -> false;

      case 0x5b -> 0.0;
      case 0x5c -> 1.0;
      case 0x5d -> (double) (byte) unsigned(1);
      case 0x5e -> (double) (short) unsigned(2);
      case 0x5f -> 0.001 * (int) unsigned(4);
      case 'D' -> Double.longBitsToDouble(unsigned(8));
      case 'J' -> new Date(unsigned(8));
      case 'K' -> new Date(60_000L * (int) unsigned(4));
      default ->
          throw new CodecException("unknown code 0x%02x at byte %d".formatted(tag, position - 1));
    };
  }

  int integer() {
    return integer(next());
  }

  private int integer(int tag) {
    if (!isInt(tag)) {
      throw unexpected("an int", tag);
    } else if (tag == 'I') {
      return (int) unsigned(4);
    } else if (tag <= 0xbf) {
      return tag - 0x90;
    }
    return (int) (tag <= 0xcf ? compact(tag - 0xc8L, 1) : compact(tag - 0xd4L, 2));
  }

  /** Takes a tag that {@link #isLong}. */
  long int64(int tag) {
    if (tag >= 0xd8) {
      return tag <= 0xef ? tag - 0xe0L : compact(tag - 0xf8L, 1);
    } else if (tag <= 0x3f) {
      return compact(tag - 0x3cL, 2);
    }
    return tag == 'Y' ? (int) unsigned(4) : unsigned(8);
  }

  String string() {
    return string(next());
  }

  private String string(int tag) {
    if (tag != 'R') {
      return chunk(tag);
    }
    var chunks = new StringBuilder();
    int next = tag;
    for (; next == 'R'; next = next()) {
      chunks.append(chunk(next));
    }
    return chunks.append(chunk(next)).toString();
  }

  /** The length counts UTF-16 units, and each is encoded on its own. */
  @SuppressWarnings(
      "deprecation") // That constructor is right for ASCII, and the only one that is inlined.
  private String chunk(int tag) {
    if (!isString(tag)) {
      throw unexpected("a string", tag);
    }
    int length = tag < 0x20 ? tag : (int) (tag <= 0x33 ? compact(tag - 0x30L, 1) : unsigned(2));
    require(length);
    int signs = 0;
    for (int i = position; i < position + length; i++) {
      signs |= bytes[i];
    }
    if (signs >= 0) {
      position += length;
      return new String(bytes, 0, position - length, length);
    }
    return beyondAscii(length);
  }

  private String beyondAscii(int length) {
    char[] chars = new char[length];
    for (int i = 0; i < length; i++) {
      int first = next();
      if (first < 0x80) {
        chars[i] = (char) first;
      } else if ((first & 0xe0) == 0xc0) {
        chars[i] = (char) ((first & 0x1f) << 6 | (next() & 0x3f));
      } else if ((first & 0xf0) == 0xe0) {
        chars[i] = (char) ((first & 0x0f) << 12 | (next() & 0x3f) << 6 | (next() & 0x3f));
      } else {
        throw unexpected("a character", first);
      }
    }
    return new String(chars);
  }

  /** Measures the chunks first, so that their bytes are copied once. */
  private byte[] binary(int firstTag) {
    int start = position;
    byte[] whole = new byte[copyChunks(firstTag, null)];
    position = start;
    copyChunks(firstTag, whole);
    return whole;
  }

  private int copyChunks(int firstTag, byte @Nullable [] target) {
    int total = 0;
    for (int tag = firstTag; ; tag = next()) {
      if (!isBinary(tag)) {
        throw unexpected("binary data", tag);
      }
      int length =
          tag <= 0x2f ? tag - 0x20 : (int) (tag <= 0x37 ? compact(tag - 0x34L, 1) : unsigned(2));
      require(length);
      if (target != null) {
        System.arraycopy(bytes, position, target, total, length);
      }
      position += length;
      total += length;
      if (tag != 'A') {
        return total;
      }
    }
  }

  private CodecException unexpected(String expected, int found) {
    return new CodecException(
        "expected %s but found 0x%02x at byte %d".formatted(expected, found, position - 1));
  }
}
