package io.covey.netty.internal.transport;

import io.covey.internal.concurrent.SystemClock;
import io.covey.internal.log.StormLog;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.netty.internal.buffer.SpareArrays;
import io.covey.rpc.URL;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Future;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The threads and socket options that all connections share. Nothing starts before its use. */
public final class Transport implements SystemClock, AutoCloseable {
  /** How long closing waits for an I/O thread, which never blocks, to do its part. */
  public static final long CLOSE_MILLIS = 5000;

  private static final int RESOLVER_THREADS = 8;
  private static final Setting<Integer> IO_THREADS =
      Setting.number("iothreads", Math.min(Runtime.getRuntime().availableProcessors(), 32), 1);

  private static final Setting<Integer> BACKLOG =
      Setting.number(
          "backlog.bytes", (int) Math.min(Runtime.getRuntime().maxMemory() / 8, 1 << 30), 1);

  private final HeapBuffers buffers;
  private final SpareArrays spares = new SpareArrays();
  private final int ioThreads;
  private final int backlogBytes;
  private final Tls tls;
  private final ClassLoader loader;
  private final ThreadPoolExecutor resolver;
  private volatile @Nullable EventLoopGroup group;

  public Transport(URL application, ClassLoader loader) {
    this.ioThreads = IO_THREADS.from(application);
    this.backlogBytes = BACKLOG.from(application);
    this.buffers = new HeapBuffers(ioThreads);
    this.tls = new Tls(application, loader);
    this.loader = loader;
    this.resolver =
        new ThreadPoolExecutor(
            RESOLVER_THREADS,
            RESOLVER_THREADS,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(), // It holds one lookup per connection at most.
            threads("covey-resolver", loader));
    resolver.allowCoreThreadTimeOut(true);
  }

  public SpareArrays spares() {
    return spares;
  }

  public Tls tls() {
    return tls;
  }

  /** Reads the application's {@code backlog.bytes}. */
  public static int backlogBytes(URL application) {
    return BACKLOG.from(application);
  }

  /** The bytes that may wait in one place. One message may go over, so that any size can pass. */
  public int backlogBytes() {
    return backlogBytes;
  }

  /** Says that the backlog of these things is full. */
  public String backlogFull(String what) {
    return "more than " + BACKLOG + '=' + backlogBytes + " of " + what;
  }

  /** On an I/O thread, unless the transport closes first. */
  @Override
  public Timer schedule(Runnable task, Duration delay) {
    return clockOf(nextLoop()).schedule(task, delay);
  }

  /** A clock that runs its tasks on this thread. */
  public static SystemClock clockOf(EventLoop loop) {
    return (task, delay) -> {
      try {
        var scheduled = loop.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
      } catch (RejectedExecutionException closed) {
        return () -> {}; // Its connections are gone, and with them whoever waited for the task.
      }
    };
  }

  /** For warnings that a peer can provoke at will. */
  public StormLog warningsOf(Class<?> owner) {
    return new StormLog(LoggerFactory.getLogger(owner), this, 1);
  }

  /** Makes daemon threads that see the application's classes. */
  public ThreadFactory threads(String name) {
    return threads(name, loader);
  }

  private static ThreadFactory threads(String name, ClassLoader loader) {
    var factory = new DefaultThreadFactory(name, true);
    return task -> {
      Thread thread = factory.newThread(task);
      thread.setContextClassLoader(loader);
      return thread;
    };
  }

  @SuppressWarnings("deprecation") // Netty 4.2 prefers a class that 4.1 lacks.
  private synchronized EventLoopGroup group() {
    if (group == null) {
      group = new NioEventLoopGroup(ioThreads, threads("covey-io"));
    }
    return group;
  }

  public EventLoop nextLoop() {
    // Without the lock, which close holds while it waits for the I/O threads.
    EventLoopGroup started = group;
    return (started == null ? group() : started).next();
  }

  public Bootstrap client(EventLoop loop) {
    return new Bootstrap()
        .group(loop)
        .channel(NioSocketChannel.class)
        .option(ChannelOption.TCP_NODELAY, true)
        .option(ChannelOption.SO_KEEPALIVE, true)
        .option(ChannelOption.ALLOCATOR, buffers);
  }

  /** Also starts the I/O threads, so that they have their memory before consumers come. */
  public ServerBootstrap server() {
    var reserved = new ArrayList<Future<?>>();
    group().forEach(loop -> reserved.add(loop.submit(HeapBuffers::reserveForThisThread)));
    reserved.forEach(done -> done.awaitUninterruptibly(CLOSE_MILLIS));
    return new ServerBootstrap()
        .group(group())
        .channel(NioServerSocketChannel.class)
        .childOption(ChannelOption.TCP_NODELAY, true)
        .childOption(ChannelOption.SO_KEEPALIVE, true)
        .childOption(ChannelOption.ALLOCATOR, buffers);
  }

  /** Looks the host up afresh. A name goes to a thread of its own, as the JDK's lookup blocks. */
  public CompletableFuture<List<InetAddress>> resolve(String host) {
    var addresses = new CompletableFuture<List<InetAddress>>();
    boolean literal = NetUtil.isValidIpV4Address(host) || NetUtil.isValidIpV6Address(host);
    Executor executor = literal ? Runnable::run : resolver;
    executor.execute(
        () -> {
          try {
            addresses.complete(List.of(InetAddress.getAllByName(host)));
          } catch (UnknownHostException | RuntimeException e) {
            addresses.completeExceptionally(e);
          }
        });
    return addresses;
  }

  /** One printable line on why a socket failed. */
  public static String reason(Throwable failure) {
    boolean selfExplaining =
        failure.getMessage() != null && !(failure instanceof UnknownHostException);
    return Text.printable(selfExplaining ? failure.getMessage() : failure);
  }

  @Override
  public synchronized void close() {
    resolver.shutdownNow();
    if (group != null) {
      group
          .shutdownGracefully(0, CLOSE_MILLIS, TimeUnit.MILLISECONDS)
          .awaitUninterruptibly(CLOSE_MILLIS);
    }
  }
}
