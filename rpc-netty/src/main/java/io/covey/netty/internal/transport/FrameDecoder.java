package io.covey.netty.internal.transport;

import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.buffer.SpareArrays;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into {@link Frame}s. A body over the limit is skipped as it arrives, which costs
 * only its call. After a bad header no boundary can be trusted, so the rest is dropped.
 */
public final class FrameDecoder extends ByteToMessageDecoder {
  /** A body's array grows as its bytes arrive, as a header alone may claim any length. */
  private static final int GROWTH = 16;

  private final IntSupplier maxBodyBytes;
  private final SpareArrays spares;
  private long bytesToSkip;

  /** The frame whose body is arriving, with as much of it as has come. */
  private @Nullable Frame partial;

  public FrameDecoder(IntSupplier maxBodyBytes, SpareArrays spares) {
    this.spares = spares;
    this.maxBodyBytes = maxBodyBytes;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (bytesToSkip > 0) {
      int skipped = (int) Math.min(bytesToSkip, in.readableBytes());
      in.skipBytes(skipped);
      bytesToSkip -= skipped;
      return;
    } else if (partial != null) {
      receive(partial, in, out);
      return;
    }
    int start = in.readerIndex();
    if (in.readableBytes() >= Short.BYTES && in.getShort(start) != Frame.MAGIC) {
      throw corrupted(
          in.getByte(start) == Tls.HANDSHAKE
              ? "the peer speaks TLS, but ssl-enabled is off here"
              : "the peer does not speak the dubbo protocol");
    }
    if (in.readableBytes() < Frame.HEADER_BYTES) {
      return;
    }
    int length = in.getInt(start + 12);
    if (length < 0) {
      throw corrupted("the peer sent a frame of length " + length);
    }
    int flags = in.getUnsignedByte(start + 2);
    int status = in.getUnsignedByte(start + 3);
    var frame = new Frame(flags, status, in.getLong(start + 4), length, Bytes.NONE);
    in.skipBytes(Frame.HEADER_BYTES);
    if (length <= maxBodyBytes.getAsInt()) {

      receive(frame, in, out);
    } else {
      bytesToSkip = length;
      out.add(frame);
    }
  }

  private void receive(Frame before, ByteBuf in, List<Object> out) {
    int received = before.body().length();
    byte[] array = before.body().array();
    int count = Math.min(before.length() - received, in.readableBytes());
    if (received + count > array.length) {
      array =
          spares.grow(
              array, received, (int) Math.min(before.length(), (long) GROWTH * (received + count)));
    }
    in.readBytes(array, received, count);
    var body = new Bytes(array, received + count);
    var frame = new Frame(before.flags(), before.status(), before.id(), before.length(), body);
    partial = body.length() < frame.length() ? frame : null;
    if (partial == null) {
      out.add(frame);
    }
  }

  private CorruptedFrameException corrupted(String reason) {
    bytesToSkip = Long.MAX_VALUE;
    return new CorruptedFrameException(reason);
  }
}
