package io.covey.netty.internal.client;

import io.covey.internal.call.SocketAddresses;
import io.covey.internal.log.StormLog;
import io.covey.internal.text.Text;
import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.FrameDecoder;
import io.covey.netty.internal.transport.Mailbox;
import io.covey.netty.internal.transport.Transport;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way to one address, over one socket after another. All its state belongs to one I/O thread;
 * the methods that other threads call only pass messages to it.
 */
final class Connection implements Mailbox.Recipient<PendingCall>, Dialer.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
  private static final String CLOSED = "this consumer has closed the connection";

  private static final String UNHEARD =
      " (it never spoke: it may have stopped, be full, or require TLS)";

  private final String address;
  private final int maxCalls;
  private final Transport transport;
  private final EventLoop loop;
  private final Mailbox<PendingCall> mailbox;
  private final PendingCalls calls;
  private final Dialer dialer;
  private final StormLog log;
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  /** Includes the calls that are still in the mailbox. */
  private final AtomicInteger callCount = new AtomicInteger();

  /** Of the requests that no socket has taken yet. */
  private final AtomicLong unsentBytes = new AtomicLong();

  /** The invokers that await their first connect. While there are any, calls wait too. */
  private final List<CompletableFuture<Void>> joining = new ArrayList<>();

  private volatile boolean available;
  private volatile SocketAddresses addresses;
  private volatile long downSinceNanos = System.nanoTime();
  private @Nullable SocketHandler socket;
  private volatile Failure whyDown = Failure.notSent("not connected yet", null);
  private boolean outageReported;
  private boolean endOfOutageDue;
  private boolean closeWhenIdle;
  private int payloadBytes;
  private int heartbeatMillis;

  Connection(
      Transport transport,
      String host,
      int port,
      boolean encrypted,
      int connectMillis,
      int maxCalls) {
    this.address = Text.printable(host + ':' + port);
    this.addresses = SocketAddresses.unconnected(host, port);
    this.maxCalls = maxCalls;
    this.transport = transport;
    this.log = transport.warningsOf(Connection.class);
    this.loop = transport.nextLoop();
    this.mailbox = new Mailbox<>(loop, this);
    this.calls = new PendingCalls(loop, this::callEnded);
    this.dialer = new Dialer(transport, loop, host, port, encrypted, connectMillis, this);
  }

  // Called from any thread.

  boolean isAvailable() {
    return available;
  }

  String whyUnavailable() {
    return available ? "" : whyDown.reason();
  }

  Duration downFor() {
    return available ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - downSinceNanos);
  }

  /** The ends of the latest socket. */
  SocketAddresses addresses() {
    return addresses;
  }

  CompletableFuture<Void> closed() {
    return closed;
  }

  /**
   * Adds an invoker's needs, and dials at once if the connection is down: a provider that has just
   * been announced should not wait out its predecessor's backoff.
   */
  CompletableFuture<Void> join(ConnectionSettings settings) {
    var connected = new CompletableFuture<Void>();
    loop.execute(
        () -> {
          adopt(settings);
          if (socket != null) {
            connected.complete(null);
          } else {
            joining.add(connected);
            dialer.dialNow();
          }
        });
    return connected;
  }

  /** Takes on the call and returns null, or says why there is no room for it. */
  @Nullable String offer(PendingCall call) {
    if (unsentBytes.get() > transport.backlogBytes()) {
      return transport.backlogFull("requests wait for the provider to read");
    }
    int count;
    do {
      count = callCount.get();
      if (count >= maxCalls) {
        return "too many calls are already waiting on this connection";
      }
    } while (!callCount.compareAndSet(count, count + 1));
    unsentBytes.addAndGet(call.unsentBytes());
    mailbox.post(call);
    return null;
  }

  void released(int bytes) {
    unsentBytes.addAndGet(-bytes);
  }

  void forget(PendingCall call) {
    onLoop(() -> calls.remove(call));
  }

  void closeWhenIdle() {
    onLoop(
        () -> {
          closeWhenIdle = true;
          if (callCount.get() == 0) {
            closeNow();
          }
        });
  }

  CompletableFuture<Void> close() {
    onLoop(this::closeNow);
    return closed;
  }

  @Override
  public void undeliverable(PendingCall call) {
    call.failed(Failure.notSent(CLOSED, null));
  }

  private void onLoop(Runnable task) {
    try {
      loop.execute(task);
    } catch (RejectedExecutionException ended) {
      // The I/O thread outlives its connections, so this one is closed and holds nothing.
    }
  }

  // Called on the I/O thread.

  /** Serves the most demanding invoker. Each still holds its own calls to its own payload. */
  private void adopt(ConnectionSettings settings) {
    payloadBytes = Math.max(payloadBytes, settings.payloadBytes());
    int wanted = settings.heartbeatMillis();
    if (wanted > 0 && (heartbeatMillis == 0 || wanted < heartbeatMillis)) {
      heartbeatMillis = wanted;
      if (socket != null) {
        socket.beatEvery(wanted);
      }
    }
  }

  @Override
  public void accept(PendingCall call) {
    if (call.isDone()) {
      call.release();
      callEnded();
    } else if (socket != null || !joining.isEmpty()) {
      calls.add(call, socket == null ? null : socket.outbox());
    } else {
      call.release();
      call.failed(whyDown);
      callEnded();
    }
  }

  @Override
  public void flush() {
    if (socket != null) {
      socket.flush();
    }
  }

  private void callEnded() {
    if (callCount.decrementAndGet() == 0 && closeWhenIdle) {
      closeNow();
    }
  }

  void setAvailable(boolean available) {
    if (!available && socket != null) {
      whyDown = Failure.notSent("it has said that it is stopping", null);
    }
    this.available = available && socket != null;
  }

  @Override
  public void connected(Channel channel) {
    var handler = new SocketHandler(this, calls, channel, transport.spares());
    channel.pipeline().addLast(new FrameDecoder(() -> payloadBytes, transport.spares()), handler);
    handler.beatEvery(heartbeatMillis);
    socket = handler;
    if (channel.localAddress() instanceof InetSocketAddress local
        && channel.remoteAddress() instanceof InetSocketAddress remote) {
      addresses = new SocketAddresses(local, remote);
    }
    available = true;
    outageReported = false;
    if (endOfOutageDue) {
      endOfOutageDue = false;
      LOG.info("Provider {} is connected again", address);
    } else {
      LOG.debug("Connected to {}", address);
    }
    takeJoining().forEach(connected -> connected.complete(null));
    flush();
  }

  @Override
  public void connectFailed(Throwable cause) {
    String reason = "cannot connect: " + Transport.reason(cause);
    if (!outageReported) {
      outageReported = true;
      endOfOutageDue = log.warn(() -> "Provider " + address + ": " + reason + "; will keep trying");
    }
    down(reason, cause);
  }

  void disconnected(@Nullable Throwable cause, boolean providerSpoke) {
    if (closed.isDone()) {
      return;
    }
    String reason =
        cause == null
            ? "the provider closed the connection"
            : "the connection broke: " + Transport.reason(cause);
    if (!providerSpoke) {
      reason += UNHEARD;
    }
    outageReported = true;
    if (available) { // Otherwise it said that it was stopping.
      String line = "Provider " + address + ": " + reason + "; reconnecting";
      endOfOutageDue = log.warn(() -> line);
    }
    down(reason, cause);
    if (providerSpoke) {
      dialer.resetBackoff();
    }
    dialer.dialLater();
  }

  private void closeNow() {
    if (closed.complete(null)) {
      dialer.stop();
      SocketHandler last = socket;
      down(CLOSED, null);
      if (last != null) {
        last.channel().close();
      }
    }
  }

  private void down(String reason, @Nullable Throwable cause) {
    if (socket != null) {
      downSinceNanos = System.nanoTime();
    }
    socket = null;
    available = false;
    whyDown = Failure.notSent(reason, cause);
    for (CompletableFuture<Void> connected : takeJoining()) {
      connected.completeExceptionally(whyDown.toException("Provider " + address));
    }
    calls.failAll(reason, cause);
  }

  private List<CompletableFuture<Void>> takeJoining() {
    var taken = List.copyOf(joining);
    joining.clear();
    return taken;
  }
}
