package io.covey.netty.internal.client;

import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.Frame;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.util.concurrent.ScheduledFuture;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One socket of a connection: it sorts what arrives, and checks that the provider is alive. */
final class SocketHandler extends SimpleChannelInboundHandler<Frame> {
  private final Connection connection;
  private final PendingCalls calls;
  private final Channel channel;
  private @Nullable ScheduledFuture<?> heartbeats;
  private @Nullable Throwable failure;
  private boolean everRead;
  private boolean read;
  private boolean wrote;
  private int silentPeriods;

  SocketHandler(Connection connection, PendingCalls calls, Channel channel) {
    this.connection = connection;
    this.calls = calls;
    this.channel = channel;
  }

  Channel channel() {
    return channel;
  }

  void flush() {
    wrote = true;
    calls.writeUnsent(channel);
    channel.flush();
  }

  /** Sets the heartbeat period; 0 for none. */
  void beatEvery(int millis) {
    if (heartbeats != null) {
      heartbeats.cancel(false);
    }
    if (millis > 0) {
      heartbeats =
          channel
              .eventLoop()
              .scheduleWithFixedDelay(this::beat, millis, millis, TimeUnit.MILLISECONDS);
    }
  }

  /** Counts periods, not time, so that a pause of this process is not blamed on the provider. */
  private void beat() {
    silentPeriods = read ? 0 : silentPeriods + 1;
    if (silentPeriods >= ConnectionSettings.SILENT_PERIODS) {
      close(new IOException("the provider was silent for " + silentPeriods + " heartbeats"));
    } else if (!read || !wrote) {
      send(Frame.heartbeat(calls.nextId()));
    }
    read = false;
    wrote = false;
  }

  private void send(Frame event) {
    if (channel.isWritable()) {
      channel.writeAndFlush(event.encode(channel.alloc()), channel.voidPromise());
    }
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
      send(frame.heartbeatReply());
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    read = true; // Part of a large reply is a sign of life too.
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (channel.isWritable()) {
      // Netty reports this from within a flush, and ignores a flush made from there.
      channel.eventLoop().execute(this::flush);
    }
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
