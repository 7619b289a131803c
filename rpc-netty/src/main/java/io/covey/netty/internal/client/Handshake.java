package io.covey.netty.internal.client;

import io.covey.netty.internal.transport.Frame;
import io.covey.netty.internal.transport.Transport;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.Promise;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;

/**
 * Secures a new socket, and says in plain words why it could not.
 *
 * <p>In TLS 1.3 a client's handshake ends before the server has judged its certificate. So the
 * socket counts as secured only once the provider has answered a heartbeat.
 */
final class Handshake extends ChannelInboundHandlerAdapter {
  private static final String REFUSED =
      "the provider hung up after the handshake; it may want a client certificate that it trusts";

  private final SslHandler tls;
  private final Promise<Void> accepted;
  private final Runnable done;

  private Handshake(SslHandler tls, Promise<Void> accepted, Runnable done) {
    this.tls = tls;
    this.accepted = accepted;
    this.done = done;
  }

  /** Calls one of the two, on the I/O thread. */
  static void run(Channel channel, SslHandler tls, Runnable done, Consumer<Throwable> failed) {
    var handshake = new Handshake(tls, channel.eventLoop().newPromise(), done);
    handshake.accepted.addListener(
        outcome -> {
          if (!outcome.isSuccess()) {
            channel.close();
            failed.accept(outcome.cause());
          }
        });
    tls.handshakeFuture()
        .addListener(
            outcome -> {
              if (outcome.isSuccess()) {
                handshake.askForAWord(channel);
              } else {
                handshake.fail(reason(outcome.cause()));
              }
            });
    channel.pipeline().addLast(tls, handshake);
  }

  private void askForAWord(Channel channel) {
    long millis = tls.getHandshakeTimeoutMillis();
    Runnable giveUp =
        () -> fail("the provider was silent for " + millis + " ms after the handshake");
    Future<?> timeout = channel.eventLoop().schedule(giveUp, millis, TimeUnit.MILLISECONDS);
    accepted.addListener(outcome -> timeout.cancel(false));
    channel.writeAndFlush(Unpooled.wrappedBuffer(Frame.heartbeat(0).bytes()));
  }

  private void fail(String reason) {
    accepted.tryFailure(new SSLException("TLS failed: " + reason));
  }

  private static String reason(Throwable cause) {
    if (cause instanceof SslHandshakeTimeoutException) {
      return Transport.reason(cause) + "; the provider may not use TLS on this port";
    } else if (cause instanceof NotSslRecordException || !(cause instanceof SSLException)) {
      return "the provider hung up or answered in plaintext; it may not use TLS on this port";
    }
    return remedyForCertificate(cause)
        .map(remedy -> remedy + " (" + Transport.reason(cause) + ")")
        .orElse(Transport.reason(cause));
  }

  private static Optional<String> remedyForCertificate(Throwable failure) {
    if (!(failure.getCause() instanceof CertificateException refused)) {
      return Optional.empty();
    }
    Throwable detail = refused.getCause();
    if (detail instanceof CertificateExpiredException
        || (detail instanceof CertPathValidatorException invalid
            && invalid.getReason() == CertPathValidatorException.BasicReason.EXPIRED)) {
      return Optional.of("the provider's certificate has expired; renew it");
    }
    // The JDK throws the plain class for a wrong host name, and a subclass for a broken chain of
    // trust.
    return Optional.of(
        refused.getClass() == CertificateException.class
            ? "the provider's certificate does not name its host; issue one that does, or set ssl.client-verify-host=false"
            : "the provider's certificate is not trusted; name the certificate of its authority in ssl.client-trust-cert-collection-path");
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    if (accepted.trySuccess(null)) {
      done.run();
      context.fireChannelRead(bytes);
      context.pipeline().remove(this);
    } else {
      ReferenceCountUtil.release(bytes);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (tls.handshakeFuture().isSuccess()) {
      fail(REFUSED);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (tls.handshakeFuture().isSuccess()) {
      fail(REFUSED + " (" + Transport.reason(cause) + ")");
    }
    context.close(); // Until then, the handshake's future reports it.
  }
}
