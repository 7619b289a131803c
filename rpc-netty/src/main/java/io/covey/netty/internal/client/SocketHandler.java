package io.covey.netty.internal.client;

import io.covey.netty.internal.buffer.SpareArrays;
import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.Frame;
import io.covey.netty.internal.transport.Heartbeats;
import io.covey.netty.internal.transport.Outbox;
import io.covey.netty.internal.transport.Transport;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One socket of a connection: it sorts what arrives, and checks that the provider is alive. */
final class SocketHandler extends SimpleChannelInboundHandler<Frame> {
  private final Connection connection;
  private final PendingCalls calls;
  private final Channel channel;
  private final Outbox outbox;
  private final Heartbeats heartbeats;

  private @Nullable Throwable failure;
  private boolean everRead;

  SocketHandler(Connection connection, PendingCalls calls, Channel channel, SpareArrays spares) {
    this.connection = connection;
    this.calls = calls;
    this.channel = channel;
    this.outbox = new Outbox(channel, spares, this::providerTookBytes);
    this.heartbeats =
        new Heartbeats(
            Transport.clockOf(channel.eventLoop()),
            this::beat,
            () ->
                close(
                    new IOException(
                        "the provider was silent for "
                            + ConnectionSettings.SILENT_PERIODS
                            + " heartbeats")));
  }

  Channel channel() {
    return channel;
  }

  Outbox outbox() {
    return outbox;
  }

  void flush() {
    heartbeats.wrote();
    do {
      calls.writeUnsent(outbox);
      outbox.flush();
    } while (calls.hasUnsent() && outbox.hasRoom());
  }

  /** That is a sign of life, while a heartbeat would wait behind a large request. */
  private void providerTookBytes() {
    if (channel.isActive()) {
      heartbeats.heard();
      flush();
    }
  }

  private void beat() {
    if (outbox.isBeingRead()) {
      heartbeats.heard();
    }
    outbox.sendEvent(Frame.heartbeat(calls.nextId()));
  }

  /** Sets the heartbeat period; 0 for none. */
  void beatEvery(int millis) {
    heartbeats.every(millis);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Frame frame) {
    everRead = true;
    if (!frame.isEvent()) {
      if (!frame.isRequest()) {
        calls.answer(frame);
      }
    } else if (frame.isEvent('R') || frame.isEvent('W')) {
      connection.setAvailable(frame.isEvent('W'));
    } else if (frame.wantsReply()) {
      outbox.sendEvent(frame.heartbeatReply());
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    heartbeats.heard(); // Part of a large reply is a sign of life too.
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    close(cause);
  }

  private void close(Throwable cause) {
    if (failure == null) {
      failure = cause;
    }
    channel.close();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    beatEvery(0);
    connection.disconnected(failure, everRead);
  }
}
