package io.covey.netty.internal.server;

import io.covey.internal.call.SocketAddresses;
import io.covey.internal.log.StormLog;
import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.Frame;
import io.covey.netty.internal.transport.Mailbox;
import io.covey.netty.internal.transport.Outbox;
import io.covey.netty.internal.transport.Status;
import io.covey.netty.internal.transport.Transport;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.timeout.IdleState;
import io.netty.handler.timeout.IdleStateEvent;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One consumer's connection. It answers heartbeats itself and hands calls to the dispatcher. */
final class ConsumerHandler extends SimpleChannelInboundHandler<Frame>
    implements Mailbox.Recipient<Frame> {
  /** Bounds the calls whose futures are open, which hold no worker. */
  private static final int MAX_UNANSWERED = 1_000_000;

  /** How long a consumer may leave its replies unread while others need the room. */
  static final long STALL_MILLIS = 5000;

  private final Channel channel;
  private final SocketAddresses caller;
  private final Dispatcher dispatcher;
  private final AtomicInteger unanswered;
  private final StormLog log;
  private final Mailbox<Frame> replies;
  private final Transport transport;
  private final @Nullable Rejection refusal;
  private final UnreadReplies unreadOnPort;
  private final UnreadReplies.Share unread;
  private final Outbox outbox;
  private final long heartbeatNanos;
  private final Outbox.Receipt receipt = (reply, sent) -> settle(reply);

  private @Nullable Long partialSinceNanos;
  private boolean gotFrame;

  /**
   * Counts each request in {@code unanswered} until its reply has left, or never can.
   *
   * @param refusal the answer to every request, if none may be served
   */
  ConsumerHandler(
      SocketChannel channel,
      Dispatcher dispatcher,
      AtomicInteger unanswered,
      UnreadReplies unreadOnPort,
      StormLog log,
      Transport transport,
      int heartbeatMillis,
      @Nullable Rejection refusal) {
    this.heartbeatNanos = TimeUnit.MILLISECONDS.toNanos(heartbeatMillis);
    this.channel = channel;
    this.caller = new SocketAddresses(channel.localAddress(), channel.remoteAddress());
    this.dispatcher = dispatcher;
    this.unanswered = unanswered;
    this.unreadOnPort = unreadOnPort;
    this.unread = unreadOnPort.new Share();
    this.outbox = new Outbox(channel, transport.spares(), this::adjustReading);
    this.log = log;
    this.replies = new Mailbox<>(channel.eventLoop(), this);
    this.transport = transport;
    this.refusal = refusal;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Frame frame) {
    gotFrame = true;
    if (frame.isEvent()) {
      if (frame.wantsReply()) {
        outbox.sendEvent(frame.heartbeatReply());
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

  /** A consumer's heartbeats wait behind a request that arrives slowly, so it gets ours instead. */
  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    if (gotFrame) {
      gotFrame = false;
      partialSinceNanos = null;
    } else if (partialSinceNanos == null) {
      partialSinceNanos = System.nanoTime();
    } else if (heartbeatNanos > 0 && System.nanoTime() - partialSinceNanos >= heartbeatNanos) {
      partialSinceNanos = null;
      outbox.sendEvent(Frame.heartbeat(0));
    }
  }

  /** Calls that were taken before the consumer stopped reading may still yield any amount. */
  private void send(Frame reply) {
    Frame sent = reply;
    if (reply.status() != Status.OK) {
      unread.add(reply.length());
    } else if (!unread.tryAdd(reply.length())) {
      String why = "the result was dropped: " + transport.backlogFull("replies are unread");
      sent = dispatcher.error(reply, caller, new Rejection(Status.SERVICE_ERROR, why));
      unread.add(sent.length());
    }
    replies.post(sent);
  }

  /** Asks the consumer to send its calls elsewhere. Safe on any thread. */
  void sendReadOnly() {
    channel
        .eventLoop()
        .execute(
            () -> {
              outbox.add(Frame.readOnly());
              outbox.flush();
            });
  }

  @Override
  public void accept(Frame reply) {
    outbox.add(reply, receipt);
  }

  @Override
  public void flush() {
    outbox.flush();
    adjustReading();
  }

  @Override
  public void undeliverable(Frame reply) {
    settle(reply);
  }

  private void settle(Frame reply) {
    unread.add(-reply.length());
    unanswered.decrementAndGet();
  }

  /** A consumer that does not read its replies is not read either, so they cannot pile up. */
  private void adjustReading() {
    if (channel.config().isAutoRead() != outbox.hasRoom()) {
      channel.config().setAutoRead(outbox.hasRoom());
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (!(event instanceof IdleStateEvent idle) || outbox.isBeingRead()) {
      return;
    }
    if (idle.state() == IdleState.ALL_IDLE) {
      drop("it was silent for " + ConnectionSettings.SILENT_PERIODS + " heartbeats");
    } else if (outbox.isBlocked() && unreadOnPort.isFull()) {
      drop(
          "it read nothing for "
              + STALL_MILLIS
              + " ms, and "
              + transport.backlogFull("replies are unread"));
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
