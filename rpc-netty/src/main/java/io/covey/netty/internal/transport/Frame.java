package io.covey.netty.internal.transport;

import io.covey.netty.internal.buffer.Bytes;
import java.nio.ByteBuffer;

/**
 * One message: a 16-byte header and a body. The body is a plain array, so a frame can cross threads
 * or be dropped without anyone having to release it.
 *
 * @param flags the direction, whether an answer is wanted, and the serialization
 * @param status one of {@link Status} in a reply, else 0
 * @param id pairs a reply with its request
 * @param length the length that the header declares
 * @param body empty if it was over the limit and has been skipped
 */
public record Frame(int flags, int status, long id, int length, Bytes body) {
  public static final int HESSIAN2 = 2;
  public static final int FASTJSON2 = 23;

  static final int HEADER_BYTES = 16;
  static final short MAGIC = (short) 0xdabb;

  private static final int REQUEST = 0x80;
  private static final int TWO_WAY = 0x40;
  private static final int EVENT = 0x20;
  private static final int SERIALIZATION = 0x1f;

  private static Frame of(int flags, int status, long id, Bytes body) {
    return new Frame(flags | HESSIAN2, status, id, body.length(), body);
  }

  public static Frame request(long id, boolean twoWay, Bytes body) {
    return of(twoWay ? REQUEST | TWO_WAY : REQUEST, 0, id, body);
  }

  public static Frame heartbeat(long id) {
    return of(REQUEST | TWO_WAY | EVENT, 0, id, Bytes.of(new byte[] {'N'}));
  }

  /** Asks a consumer to send its calls elsewhere. */
  public static Frame readOnly() {
    return of(REQUEST | EVENT, 0, 0, Bytes.of(new byte[] {1, 'R'}));
  }

  public Frame reply(int status, Bytes body) {
    return of(0, status, id, body);
  }

  public Frame heartbeatReply() {
    return of(EVENT, Status.OK, id, Bytes.of(new byte[] {'N'}));
  }

  public boolean isRequest() {
    return (flags & REQUEST) != 0;
  }

  public boolean wantsReply() {
    return isRequest() && (flags & TWO_WAY) != 0;
  }

  public boolean isEvent() {
    return (flags & EVENT) != 0;
  }

  public int serialization() {
    return flags & SERIALIZATION;
  }

  /** Whether this is the event of that letter, which ends the body in Hessian and in fastjson2. */
  public boolean isEvent(char letter) {
    int expected = serialization() == FASTJSON2 ? 6 : 2;
    return isEvent()
        && isRequest()
        && body.length() == expected
        && body.array()[expected - 1] == letter;
  }

  /** The whole frame. */
  public byte[] bytes() {
    return putHeader(ByteBuffer.allocate(HEADER_BYTES + body.length()))
        .put(body.array(), 0, body.length())
        .array();
  }

  ByteBuffer putHeader(ByteBuffer into) {
    return into.putShort(MAGIC)
        .put((byte) flags)
        .put((byte) status)
        .putLong(id)
        .putInt(body.length());
  }
}
