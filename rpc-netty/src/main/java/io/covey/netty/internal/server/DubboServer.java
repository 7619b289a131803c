package io.covey.netty.internal.server;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.log.StormLog;
import io.covey.internal.protocol.Server;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.netty.internal.generic.Translator;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.FrameDecoder;
import io.covey.netty.internal.transport.ServiceKey;
import io.covey.netty.internal.transport.Status;
import io.covey.netty.internal.transport.Transport;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.timeout.IdleStateHandler;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One listening port. */
public final class DubboServer implements Server {
  /** How long a call that was sent before its consumer heard of the stop may take to arrive. */
  private static final long IN_TRANSIT_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private static final long DRAIN_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
  private static final Setting<Integer> ACCEPTS = Setting.number("accepts", 50_000, 0);

  private final Hessian hessian;
  private final ConnectionSettings settings;
  private final int accepts;
  private final Transport transport;
  private final boolean encrypted;
  private final Pools pools;
  private final Dispatcher dispatcher;
  private final Consumer<DubboServer> onClose;
  private final ServedServices exports = new ServedServices();
  private final AtomicInteger unanswered = new AtomicInteger();
  private final UnreadReplies unread;
  private final StormLog log;
  private final Set<Channel> consumers = ConcurrentHashMap.newKeySet();
  private final Channel listener;
  private final int port;

  @GuardedBy("this")
  private boolean stopping;

  @GuardedBy("this")
  private boolean closed;

  private volatile long quietAfterNanos = System.nanoTime();

  /**
   * Binds the port.
   *
   * @throws ConfigurationException if a setting is bad or the port cannot be bound
   */
  public DubboServer(
      URL url,
      Transport transport,
      Hessian hessian,
      Executor callbacks,
      Consumer<DubboServer> onClose) {
    this.hessian = hessian;
    this.onClose = onClose;
    this.settings = ConnectionSettings.of(url);
    this.accepts = ACCEPTS.from(url);
    this.transport = transport;
    this.unread = new UnreadReplies(transport.backlogBytes());
    this.encrypted = transport.tls().guards(url);
    this.pools = new Pools(url, transport);
    this.log = transport.warningsOf(DubboServer.class);
    this.dispatcher =
        new Dispatcher(
            hessian, exports, pools, settings, callbacks, transport.warningsOf(Dispatcher.class));
    ChannelFuture bound =
        transport
            .server()
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    admit(channel);
                  }
                })
            .bind(url.getHost(), url.getPort())
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      String reason = Transport.reason(bound.cause());
      String remedy =
          reason.contains("in use")
              ? "Stop the process that has it, or give the protocol another port; -1 is the first free one"
              : "Give the protocol a host of this machine, or another port";
      throw new ConfigurationException(
          "Cannot listen on host %s, port %d: %s. %s"
              .formatted(url.getHost(), url.getPort(), reason, remedy),
          bound.cause());
    }
    this.listener = bound.channel();
    this.port = ((InetSocketAddress) listener.localAddress()).getPort();
  }

  private synchronized void admit(SocketChannel channel) {
    if (closed) {
      channel.close();
      return;
    }
    if (accepts > 0 && consumers.size() >= accepts) {
      log.warn(
          () -> "Turning away " + channel.remoteAddress() + ": accepts=" + accepts + " is reached");
      channel.close();
      return;
    }
    consumers.add(channel);
    channel.closeFuture().addListener(unused -> consumers.remove(channel));
    if (encrypted) {
      channel.pipeline().addLast(new TlsGate(transport.tls(), secure -> serve(channel, secure)));
    } else {
      serve(channel, true);
    }
  }

  /** A consumer that is not welcome is told so for each call, whose body is not even kept. */
  private synchronized void serve(SocketChannel channel, boolean welcome) {
    Rejection refusal =
        welcome
            ? null
            : new Rejection(
                Status.SERVICE_NOT_FOUND,
                "this port requires TLS, but the consumer sent plaintext");
    long silentMillis = (long) settings.heartbeatMillis() * ConnectionSettings.SILENT_PERIODS;
    channel
        .pipeline()
        .addLast(
            new IdleStateHandler(
                0, ConsumerHandler.STALL_MILLIS, silentMillis, TimeUnit.MILLISECONDS),
            new FrameDecoder(() -> welcome ? settings.payloadBytes() : 0, transport.spares()),
            new ConsumerHandler(
                channel,
                dispatcher,
                unanswered,
                unread,
                log,
                transport,
                settings.heartbeatMillis(),
                refusal));
    if (stopping) {
      sendReadOnly(channel);
    }
  }

  @Override
  public List<PoolUse> pools() {
    return pools.use();
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public <T> Exporter export(ServiceDescriptor<T> service, Invoker<T> invoker) {
    URL url = invoker.getUrl();
    String token = url.getParameter("token");
    var export =
        new ServedService(
            ServiceKey.of(service, url),
            service,
            hessian.codec(service),
            new Translator(service, hessian.codec(service)),
            invoker,
            pools.acquire(url),
            Text.isOff(token) ? null : token);
    if (!exports.add(export)) {
      pools.release(export.workers());
      throw new ConfigurationException(
          export + " is already exported on port " + port + "; give it another group or version");
    }
    var exported = new AtomicBoolean(true);
    return () -> {
      if (exported.getAndSet(false)) {
        exports.remove(export);
        pools.release(export.workers());
      }
    };
  }

  @Override
  public synchronized void announceStopping() {
    if (!stopping && !closed) {
      stopping = true;
      quietAfterNanos = System.nanoTime() + IN_TRANSIT_NANOS;
      consumers.forEach(DubboServer::sendReadOnly);
    }
  }

  private static void sendReadOnly(Channel channel) {
    // One that is still at the TLS gate is told when it has passed.
    ConsumerHandler handler = channel.pipeline().get(ConsumerHandler.class);
    if (handler != null) {
      handler.sendReadOnly();
    }
  }

  @Override
  public boolean drain(Duration limit) {
    long start = System.nanoTime();
    long limitNanos = TimeUnit.NANOSECONDS.convert(limit);
    while (isBusy()) {
      if (System.nanoTime() - start >= limitNanos || Thread.currentThread().isInterrupted()) {
        return unanswered.get() == 0;
      }
      LockSupport.parkNanos(DRAIN_POLL_NANOS);
    }
    return true;
  }

  private boolean isBusy() {
    return unanswered.get() > 0
        || (!consumers.isEmpty() && System.nanoTime() - quietAfterNanos < 0);
  }

  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    Stream.concat(Stream.of(listener), consumers.stream())
        .map(Channel::close)
        .toList()
        .forEach(closing -> closing.awaitUninterruptibly(Transport.CLOSE_MILLIS));
    // NIO frees a port only when its selector next runs.
    listener
        .eventLoop()
        .schedule(() -> {}, 1, TimeUnit.MILLISECONDS)
        .awaitUninterruptibly(Transport.CLOSE_MILLIS);
    pools.close();
    onClose.accept(this);
  }
}
