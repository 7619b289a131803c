package io.covey.netty.internal.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import java.util.List;
import java.util.function.IntSupplier;

/**
 * Cuts a stream into {@link Frame}s. A body over the limit is skipped as it arrives, which costs
 * only its call. After a bad header no boundary can be trusted, so the rest is dropped.
 */
public final class FrameDecoder extends ByteToMessageDecoder {
  private final IntSupplier maxBodyBytes;
  private long bytesToSkip;

  public FrameDecoder(IntSupplier maxBodyBytes) {
    this.maxBodyBytes = maxBodyBytes;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (bytesToSkip > 0) {
      int skipped = (int) Math.min(bytesToSkip, in.readableBytes());
      in.skipBytes(skipped);
      bytesToSkip -= skipped;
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
    boolean fits = length <= maxBodyBytes.getAsInt();
    if (fits && in.readableBytes() - Frame.HEADER_BYTES < length) {
      return;
    }
    int flags = in.getUnsignedByte(start + 2);
    int status = in.getUnsignedByte(start + 3);
    long id = in.getLong(start + 4);
    byte[] body = new byte[fits ? length : 0];
    in.skipBytes(Frame.HEADER_BYTES).readBytes(body);
    bytesToSkip = fits ? 0 : length;
    out.add(new Frame(flags, status, id, length, body));
  }

  private CorruptedFrameException corrupted(String reason) {
    bytesToSkip = Long.MAX_VALUE;
    return new CorruptedFrameException(reason);
  }
}
