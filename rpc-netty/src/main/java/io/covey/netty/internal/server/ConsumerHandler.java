package io.covey.netty.internal.server;

import io.covey.internal.call.SocketAddresses;
import io.covey.internal.log.StormLog;
import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.Frame;
import io.covey.netty.internal.transport.Mailbox;
import io.covey.netty.internal.transport.Status;
import io.covey.netty.internal.transport.Transport;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.timeout.IdleStateEvent;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One consumer's connection. It answers heartbeats itself and hands calls to the dispatcher. */
final class ConsumerHandler extends SimpleChannelInboundHandler<Frame>
    implements Mailbox.Recipient<Frame> {
  /** Bounds the calls whose futures are open, which hold no worker. */
  private static final int MAX_UNANSWERED = 1_000_000;

  private final Channel channel;
  private final SocketAddresses caller;
  private final Dispatcher dispatcher;
  private final AtomicInteger unanswered;
  private final StormLog log;
  private final Mailbox<Frame> replies;
  private final Transport transport;
  private final @Nullable Rejection refusal;
  private final AtomicLong unsentBytes = new AtomicLong();

  /**
   * Counts each request in {@code unanswered} until its reply has left, or never can.
   *
   * @param refusal the answer to every request, if none may be served
   */
  ConsumerHandler(
      SocketChannel channel,
      Dispatcher dispatcher,
      AtomicInteger unanswered,
      StormLog log,
      Transport transport,
      @Nullable Rejection refusal) {
    this.channel = channel;
    this.caller = new SocketAddresses(channel.localAddress(), channel.remoteAddress());
    this.dispatcher = dispatcher;
    this.unanswered = unanswered;
    this.log = log;
    this.replies = new Mailbox<>(channel.eventLoop(), this);
    this.transport = transport;
    this.refusal = refusal;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Frame frame) {
    if (frame.isEvent()) {
      if (frame.wantsReply()) {
        channel.writeAndFlush(frame.heartbeatReply().encode(channel.alloc()));
      }
    } else if (frame.isRequest()) {
      Consumer<Frame> done =
          frame.wantsReply() ? this::send : unused -> unanswered.decrementAndGet();
      if (unanswered.incrementAndGet() > MAX_UNANSWERED) {
        var full = new Rejection(Status.OVERLOADED, MAX_UNANSWERED + " calls are unanswered");
        done.accept(dispatcher.error(frame, caller, full));
      } else if (refusal != null) {
        done.accept(dispatcher.error(frame, caller, refusal));
      } else {
        dispatcher.dispatch(frame, caller, done);
      }
    }
  }

  /** Calls that were taken before the consumer stopped reading may still yield any amount. */
  private void send(Frame reply) {
    Frame sent = reply;
    if (reply.status() == Status.OK && unsentBytes.get() > transport.backlogBytes()) {
      String why = "the result was dropped: " + transport.backlogFull("replies are unread");
      sent = dispatcher.error(reply, caller, new Rejection(Status.SERVICE_ERROR, why));
    }
    unsentBytes.addAndGet(sent.length());
    replies.post(sent);
  }

  @Override
  public void accept(Frame reply) {
    int length = reply.length();
    channel
        .write(reply.encode(channel.alloc()))
        .addListener(
            write -> {
              unsentBytes.addAndGet(-length);
              unanswered.decrementAndGet();
              if (!write.isSuccess()) {
                channel.close();
              }
            });
  }

  @Override
  public void flush() {
    channel.flush();
  }

  @Override
  public void undeliverable(Frame reply) {
    unanswered.decrementAndGet();
  }

  /** A consumer that does not read its replies is not read either, so they cannot pile up. */
  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    channel.config().setAutoRead(channel.isWritable());
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof IdleStateEvent) {
      drop("it was silent for " + ConnectionSettings.SILENT_PERIODS + " heartbeats");
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      channel.close(); // Consumers come and go.
    } else {
      drop(Transport.reason(cause));
    }
  }

  private void drop(String reason) {
    log.warn(() -> "Closing the connection from " + caller.remote() + ": " + reason);
    channel.close();
  }
}
