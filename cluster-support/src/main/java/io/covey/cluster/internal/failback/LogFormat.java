package io.covey.cluster.internal.failback;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The head and the entries of {@code calls.log}, as docs/failback.md lays them out. */
final class LogFormat {
  /** The head is rewritten at each commit, so it shares its page with no entry. */
  static final int FIRST_ENTRY = 4096;

  static final int HEAD_BYTES = 20;
  static final int LABEL_BYTES = 57;
  static final int REMOVED = -1;

  private static final int ID_BYTES = 36;

  private LogFormat() {}

  /**
   * The start of the file.
   *
   * @param marker drawn at random for each file. It begins every label, so that bytes in a call's
   *     arguments cannot pass for one.
   * @param committed up to where the file has been synced. A flaw before that is damage; one after
   *     it is a write that a crash cut short.
   */
  record Head(long marker, long committed) {
    byte[] bytes() {
      return sealed(ByteBuffer.allocate(HEAD_BYTES).putLong(marker).putLong(committed));
    }

    static @Nullable Head parse(byte[] bytes) {
      var in = ByteBuffer.wrap(bytes);
      return isSealed(bytes, 0, HEAD_BYTES) ? new Head(in.getLong(), in.getLong()) : null;
    }
  }

  /**
   * Says what an entry is. It stands twice before the record, so that damage to one copy loses
   * neither the id nor the place of the next entry.
   *
   * @param length of the record, or {@link #REMOVED}
   */
  record Label(long marker, boolean second, String id, int length, int checksum) {
    private byte[] bytes() {
      return sealed(
          ByteBuffer.allocate(LABEL_BYTES)
              .putLong(marker)
              .put((byte) (second ? 2 : 1))
              .put(Arrays.copyOf(id.getBytes(US_ASCII), ID_BYTES))
              .putInt(length)
              .putInt(checksum));
    }

    static @Nullable Label parse(byte[] bytes, int from) {
      if (!isSealed(bytes, from, LABEL_BYTES)) {
        return null;
      }
      var in = ByteBuffer.wrap(bytes, from, LABEL_BYTES);
      long marker = in.getLong();
      boolean second = in.get() == 2;
      var id = new byte[ID_BYTES];
      in.get(id);
      return new Label(marker, second, new String(id, US_ASCII).trim(), in.getInt(), in.getInt());
    }
  }

  /** Where a record is. */
  record Place(long position, int length, int checksum) {
    /** Unchecked; shorter than it should be if the file ends too soon. */
    byte[] read(RandomAccessFile file) throws IOException {
      return LogFormat.read(file, position, length);
    }

    boolean holds(byte[] record) {
      return record.length == length && checksumOf(record) == checksum;
    }
  }

  static boolean isId(String id) {
    return id.matches("[!-~]{1," + ID_BYTES + "}");
  }

  /** With no record, the entry that removes one. */
  static byte[] entry(long marker, String id, byte @Nullable [] record, int checksum) {
    int length = record == null ? REMOVED : record.length;
    return ByteBuffer.allocate(2 * LABEL_BYTES + Math.max(0, length))
        .put(new Label(marker, false, id, length, checksum).bytes())
        .put(new Label(marker, true, id, length, checksum).bytes())
        .put(record == null ? new byte[0] : record)
        .array();
  }

  static int checksumOf(byte[] record) {
    return checksumOf(record, 0, record.length);
  }

  /** Fewer bytes if the file ends first. */
  static byte[] read(RandomAccessFile file, long position, int length) throws IOException {
    var bytes = new byte[(int) Math.max(0, Math.min(length, file.length() - position))];
    file.seek(position);
    file.readFully(bytes);
    return bytes;
  }

  private static int checksumOf(byte[] bytes, int from, int length) {
    var checksum = new CRC32C();
    checksum.update(bytes, from, length);
    return (int) checksum.getValue();
  }

  private static byte[] sealed(ByteBuffer fields) {
    var bytes = new byte[fields.capacity()];
    fields.get(0, bytes);
    return ByteBuffer.wrap(bytes)
        .putInt(fields.position(), checksumOf(bytes, 0, fields.position()))
        .array();
  }

  private static boolean isSealed(byte[] bytes, int from, int length) {
    int fields = length - Integer.BYTES;
    return from + length <= bytes.length
        && ByteBuffer.wrap(bytes).getInt(from + fields) == checksumOf(bytes, from, fields);
  }
}
