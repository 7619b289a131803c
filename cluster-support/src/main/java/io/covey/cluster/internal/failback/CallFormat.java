package io.covey.cluster.internal.failback;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.cluster.internal.failback.StoredCall.Progress;
import io.covey.cluster.internal.failback.StoredCall.Request;
import io.covey.cluster.internal.failback.StoredCall.State;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** The bytes of one stored call, as docs/failback.md lays them out. */
final class CallFormat {

  private CallFormat() {}

  static byte[] encode(StoredCall call) {
    var out = new ByteArrayOutputStream();
    Progress progress = call.progress();
    out.write(call.idempotent() ? 1 : 0);
    out.write(
        switch (progress.state()) {
          case WAITING -> 'W';
          case SENDING -> 'S';
          case DEAD -> 'D';
        });
    writeInt(out, progress.retried());
    writeInt(out, call.retries());
    writeLong(out, call.queuedMillis());
    writeLong(out, progress.dueMillis());
    writeText(out, call.target());
    writeText(out, progress.reason());
    Request request = call.request();
    if (request != null) {
      writeText(out, request.method());
      writeText(out, request.parameterDescriptor());
      writeBytes(out, request.arguments());
      writeMap(out, request.textAttachments(), text -> text.getBytes(UTF_8));
      writeMap(out, request.otherAttachments(), bytes -> bytes);
    }
    return out.toByteArray();
  }

  /** A damaged record reads as a dead letter, so that it holds up no other. */
  static StoredCall decode(String id, byte[] record) {
    var in = ByteBuffer.wrap(record);
    return decode(id, in.hasRemaining() && in.get() == 1, in);
  }

  /** Version 1 lacks the first byte. */
  static StoredCall decodeVersion1(String id, byte[] record) {
    return decode(id, false, ByteBuffer.wrap(record));
  }

  private static StoredCall decode(String id, boolean idempotent, ByteBuffer in) {
    try {
      State state =
          switch (in.get()) {
            case 'W' -> State.WAITING;
            case 'S' -> State.SENDING;
            case 'D' -> State.DEAD;
            default -> throw new IllegalArgumentException("unknown state");
          };
      int retried = in.getInt();
      int retries = in.getInt();
      long queuedMillis = in.getLong();
      long dueMillis = in.getLong();
      String target = readText(in);
      var progress = new Progress(state, retried, dueMillis, readText(in));
      Request request = in.hasRemaining() ? readRequest(in) : null;
      return new StoredCall(id, target, queuedMillis, retries, idempotent, progress, request);
    } catch (BufferUnderflowException | IllegalArgumentException damaged) {
      return StoredCall.damaged(id, "its record is damaged");
    }
  }

  private static Request readRequest(ByteBuffer in) {
    return new Request(
        readText(in),
        readText(in),
        readBytes(in),
        readMap(in, CallFormat::readText),
        readMap(in, CallFormat::readBytes));
  }

  private static <V> void writeMap(
      ByteArrayOutputStream out, Map<String, V> map, Function<V, byte[]> bytesOf) {
    writeInt(out, map.size());
    new TreeMap<>(map)
        .forEach(
            (key, value) -> {
              writeText(out, key);
              writeBytes(out, bytesOf.apply(value));
            });
  }

  private static <V> Map<String, V> readMap(ByteBuffer in, Function<ByteBuffer, V> readValue) {
    var map = new TreeMap<String, V>();
    for (int left = in.getInt(); left > 0; left--) {
      map.put(readText(in), readValue.apply(in));
    }
    return map;
  }

  private static void writeText(ByteArrayOutputStream out, String text) {
    writeBytes(out, text.getBytes(UTF_8));
  }

  private static String readText(ByteBuffer in) {
    return new String(readBytes(in), UTF_8);
  }

  private static void writeBytes(ByteArrayOutputStream out, byte[] bytes) {
    writeInt(out, bytes.length);
    out.writeBytes(bytes);
  }

  private static byte[] readBytes(ByteBuffer in) {
    int length = in.getInt();
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    var bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  private static void writeInt(ByteArrayOutputStream out, int value) {
    out.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
  }

  private static void writeLong(ByteArrayOutputStream out, long value) {
    out.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(value).array());
  }
}
