package io.covey.netty.internal.client;

import io.covey.netty.internal.transport.Transport;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.ScheduledFuture;
import java.net.ConnectException;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Opens sockets to one address, one at a time, with backoff. Confined to an I/O thread. */
final class Dialer {
  private static final long FIRST_DELAY_MILLIS = 50;
  private static final long LONGEST_DELAY_MILLIS = 2000;

  private final Transport transport;
  private final EventLoop loop;
  private final String host;
  private final int port;
  private final boolean encrypted;
  private final int timeoutMillis;
  private final Listener listener;

  /** The addresses of the host that this round of dialling has not tried. */
  private final Queue<InetAddress> untried = new ArrayDeque<>();

  private long delayMillis = FIRST_DELAY_MILLIS;
  private @Nullable ScheduledFuture<?> redial;
  private @Nullable Channel connecting;
  private boolean dialling;
  private boolean stopped;

  interface Listener {
    /** The channel has read nothing yet, and has no handlers of note. */
    void connected(Channel channel);

    void connectFailed(Throwable cause);
  }

  Dialer(
      Transport transport,
      EventLoop loop,
      String host,
      int port,
      boolean encrypted,
      int timeoutMillis,
      Listener listener) {
    this.transport = transport;
    this.loop = loop;
    this.host = host;
    this.port = port;
    this.encrypted = encrypted;
    this.timeoutMillis = timeoutMillis;
    this.listener = listener;
  }

  /** Dials unless it is doing so already. */
  void dialNow() {
    if (dialling || stopped) {
      return;
    }
    cancelRedial();
    dialling = true;
    transport.resolve(host).whenCompleteAsync(this::connect, loop);
  }

  void dialLater() {
    if (!stopped && !dialling && redial == null) {
      // The jitter keeps a fleet from falling on a restarted provider all at once.
      long millis = ThreadLocalRandom.current().nextLong(delayMillis / 2, delayMillis + 1);
      delayMillis = Math.min(delayMillis * 2, LONGEST_DELAY_MILLIS);
      redial = loop.schedule(this::dialNow, millis, TimeUnit.MILLISECONDS);
    }
  }

  /** Starts the backoff over. Connecting does not, since a full provider hangs up at once. */
  void resetBackoff() {
    delayMillis = FIRST_DELAY_MILLIS;
  }

  void stop() {
    stopped = true;
    cancelRedial();
    if (connecting != null) {
      connecting.close();
    }
  }

  private void cancelRedial() {
    if (redial != null) {
      redial.cancel(false);
      redial = null;
    }
  }

  private void connect(List<InetAddress> addresses, @Nullable Throwable unresolved) {
    untried.clear();
    if (stopped) {
      return;
    }
    if (unresolved != null) {
      failed(unresolved);
      return;
    }
    untried.addAll(addresses);
    connect(untried.remove());
  }

  private void connect(InetAddress address) {
    ChannelFuture attempt =
        transport
            .client(loop)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, timeoutMillis)
            .handler(new ChannelInboundHandlerAdapter())
            .connect(address, port);
    connecting = attempt.channel();
    // If no socket could be opened at all, Netty calls listeners on a thread of its own.
    attempt.addListener(
        unused -> {
          if (loop.inEventLoop()) {
            finished(attempt);
          } else {
            loop.execute(() -> finished(attempt));
          }
        });
  }

  private void finished(ChannelFuture attempt) {
    connecting = null;
    Channel channel = attempt.channel();
    if (stopped) {
      return;
    }
    if (!attempt.isSuccess()) {
      failed(attempt.cause());
    } else if (!channel.isActive() || channel.localAddress().equals(channel.remoteAddress())) {
      // TCP lets a socket connect to itself if it happens to draw the dead local port it dials.
      channel.close();
      failed(new ConnectException("Connection refused"));
    } else if (encrypted) {
      secure(channel);
    } else {
      ready(channel);
    }
  }

  private void secure(Channel channel) {
    SslHandler tls;
    try {
      tls = transport.tls().dial(channel.alloc(), host, port);
    } catch (RuntimeException unusable) {
      channel.close();
      failed(unusable);
      return;
    }
    connecting = channel;
    tls.setHandshakeTimeoutMillis(timeoutMillis);
    Handshake.run(channel, tls, () -> ready(channel), this::failed);
  }

  private void ready(Channel channel) {
    connecting = null;
    dialling = false;
    if (!stopped) {
      listener.connected(channel);
    }
  }

  private void failed(Throwable cause) {
    connecting = null;
    if (!stopped && !untried.isEmpty()) {
      connect(untried.remove());
      return;
    }
    dialling = false;
    if (!stopped) {
      listener.connectFailed(cause);
      dialLater();
    }
  }
}
