package io.covey.bench.netty;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.bench.node.Echo;
import io.covey.bench.node.Framework;
import io.covey.bench.node.TextEcho;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The least that a blocking echo over one socket can do. A message is a length and a text. The
 * server sends it back from its I/O thread, so answers come in order. Messages that are ready
 * together share a flush. There is no timeout, no worker and no handling of errors.
 */
public final class BareNetty implements Framework {
  private static final int LONGEST_MESSAGE = 1 << 16;

  @Override
  public void serve(String registry, int port, Echo service, Map<String, String> settings) {
    new ServerBootstrap()
        .group(new NioEventLoopGroup(1))
        .channel(NioServerSocketChannel.class)
        .childHandler(framed(new Reflector()))
        .bind("127.0.0.1", port)
        .syncUninterruptibly();
  }

  @Override
  public References consume(String registry) {
    return settings -> {
      var caller = new Caller();
      Channel channel =
          new Bootstrap()
              .group(new NioEventLoopGroup(1))
              .channel(NioSocketChannel.class)
              .handler(framed(caller))
              .connect("127.0.0.1", Integer.parseInt(settings.getOrDefault("port", "")))
              .syncUninterruptibly()
              .channel();
      return (TextEcho) text -> caller.call(channel, text);
    };
  }

  private static ChannelHandler framed(ChannelHandler handler) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        channel
            .pipeline()
            .addLast(new LengthFieldBasedFrameDecoder(LONGEST_MESSAGE, 0, Integer.BYTES), handler);
      }
    };
  }

  @ChannelHandler.Sharable
  private static final class Reflector extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      context.write(message, context.voidPromise());
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
      context.flush();
    }
  }

  private static final class Caller extends SimpleChannelInboundHandler<ByteBuf> {
    @SuppressWarnings("ArrayRecordComponent") // Calls are never compared.
    private record Call(byte[] text, CompletableFuture<String> answer) {}

    private final Queue<Call> unsent = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean sendDue = new AtomicBoolean();
    private final Queue<Call> unanswered = new ArrayDeque<>();

    String call(Channel channel, String text) {
      var call = new Call(text.getBytes(UTF_8), new CompletableFuture<>());
      unsent.add(call);
      if (!sendDue.getAndSet(true)) {
        channel.eventLoop().execute(() -> send(channel));
      }
      return call.answer().join();
    }

    private void send(Channel channel) {
      sendDue.set(false);
      ByteBuf batch = channel.alloc().ioBuffer();
      for (Call call = unsent.poll(); call != null; call = unsent.poll()) {
        batch.writeInt(call.text().length).writeBytes(call.text());
        unanswered.add(call);
      }
      channel.writeAndFlush(batch, channel.voidPromise());
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf message) {
      unanswered.remove().answer().complete(message.skipBytes(Integer.BYTES).toString(UTF_8));
    }
  }
}
