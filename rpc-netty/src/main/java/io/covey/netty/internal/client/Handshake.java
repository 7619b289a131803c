package io.covey.netty.internal.client;

import io.covey.netty.internal.transport.Transport;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;

/** Secures a new socket, and says in plain words why it could not. */
final class Handshake extends ChannelInboundHandlerAdapter {
  private Handshake() {}

  /** Calls one of the two, on the I/O thread. */
  static void run(Channel channel, SslHandler tls, Runnable done, Consumer<Throwable> failed) {
    var handshake = new Handshake();
    tls.handshakeFuture()
        .addListener(
            outcome -> {
              if (outcome.isSuccess()) {
                channel.pipeline().remove(handshake);
                done.run();
              } else {
                channel.close();
                failed.accept(new SSLException("TLS failed: " + reason(outcome.cause())));
              }
            });
    channel.pipeline().addLast(tls, handshake);
  }

  private static String reason(Throwable cause) {
    if (cause instanceof SslHandshakeTimeoutException) {
      return Transport.reason(cause) + "; the provider may not use TLS on this port";
    } else if (cause instanceof NotSslRecordException || !(cause instanceof SSLException)) {
      return "the provider hung up or answered in plaintext; it may not use TLS on this port";
    }
    return Transport.reason(cause);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close(); // The handshake's future reports it.
  }
}
