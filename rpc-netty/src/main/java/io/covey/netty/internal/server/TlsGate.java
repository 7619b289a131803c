package io.covey.netty.internal.server;

import io.covey.netty.internal.transport.Tls;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Opens a connection to a TLS port. It tells a plaintext consumer apart, so that it can be told.
 */
final class TlsGate extends ByteToMessageDecoder {
  private static final long FIRST_BYTES_SECONDS = 10;

  private final Tls tls;
  private final Consumer<Boolean> onDecided;
  private @Nullable Future<?> timeout;

  /** Passes on whether the connection is encrypted, for the handlers that follow to be added. */
  TlsGate(Tls tls, Consumer<Boolean> onDecided) {
    this.tls = tls;
    this.onDecided = onDecided;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    Runnable hangUp = context::close;
    timeout = context.executor().schedule(hangUp, FIRST_BYTES_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  protected void handlerRemoved0(ChannelHandlerContext context) {
    if (timeout != null) {
      timeout.cancel(false);
    }
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    boolean encrypted = in.getByte(in.readerIndex()) == Tls.HANDSHAKE;
    if (encrypted) {
      context.pipeline().addLast(tls.accept(context.alloc()));
    }
    onDecided.accept(encrypted);
    context.pipeline().remove(this);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }
}
