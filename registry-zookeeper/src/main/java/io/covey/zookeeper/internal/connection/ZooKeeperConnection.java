package io.covey.zookeeper.internal.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.registry.internal.store.Login;
import io.covey.registry.internal.tracking.DaemonThreads;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.ACLProvider;
import org.apache.curator.retry.RetryNTimes;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.data.ACL;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Curator client of one ensemble: how it is set up, checked and closed. Thread-safe. */
public final class ZooKeeperConnection {
  private static final Logger log = LoggerFactory.getLogger(ZooKeeperConnection.class);

  private static final Duration CLOSE_WAIT = Duration.ofSeconds(2);
  private static final long CHECK_PAUSE_MILLIS = 100;

  private final Ensemble ensemble;
  private final ClientSettings settings;
  private final CuratorFramework client;
  private final Watchdog watchdog = new Watchdog(this::isConnected, this::report, this::recovered);
  private final CompletableFuture<Void> firstConnected = new CompletableFuture<>();
  private final CountDownLatch firstAttempt = new CountDownLatch(1);
  private final AtomicReference<@Nullable Outage> outage = new AtomicReference<>();
  private final AtomicReference<@Nullable ServerFinder> finder = new AtomicReference<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile Outage lastOutage = new Outage("no answer", false, false);
  private volatile boolean connected;
  private volatile Runnable onUnavailable = () -> {};

  public ZooKeeperConnection(Ensemble ensemble, ClientSettings settings) {
    this.settings = settings;
    this.ensemble = ensemble;
    long sessionMillis = ensemble.session().toMillis();

    var builder =
        CuratorFrameworkFactory.builder()
            .connectString(ensemble.connectString())
            .zookeeperFactory((servers, session, watcher, readOnly) -> newSession(watcher))
            .ensembleTracker(false)
            .sessionTimeoutMs((int) sessionMillis)
            .connectionTimeoutMs((int) Math.min(ensemble.timeout().toMillis(), sessionMillis))

            // The reconciler retries, after looking at what the failed step left behind.
            .retryPolicy(new RetryNTimes(0, 0))
            .defaultData(new byte[0]);
    Login login = ensemble.login();
    if (login != null) {
      builder
          .authorization("digest", (login.user() + ':' + login.password()).getBytes(UTF_8))
          .aclProvider(new CreatorOnly());
    }
    this.client = builder.build();
  }

  private ZooKeeper newSession(Watcher watcher) throws IOException {
    var next = new ServerFinder(ensemble.servers(), new ServerProbe(settings), this::report);
    abandon(finder.getAndSet(next));
    if (closed.get()) {
      next.abandon();
    }
    int sessionMillis = (int) ensemble.session().toMillis();
    var zooKeeper =
        new ZooKeeper(
            ensemble.connectString(), sessionMillis, watcher, false, next, settings.config());
    watchdog.follow(new Watchdog.Session(zooKeeper, watcher, next));
    return zooKeeper;
  }

  /** Connects in the background, and runs the task each time that it succeeds. */
  public void start(Runnable onConnected) {
    client
        .getConnectionStateListenable()
        .addListener(
            (unused, state) -> {
              connected = state.isConnected();
              if (state.isConnected()) {
                watchdog.connected();
                recovered();
                firstConnected.complete(null);
                firstAttempt.countDown();
                onConnected.run();
              } else {
                onUnavailable.run();
              }
            });
    client.start();
    watchdog.start();
  }

  /** Runs the task, which must not block, whenever {@link #isAvailable} may have turned false. */
  public void whenUnavailable(Runnable task) {
    onUnavailable = task;
  }

  private void recovered() {
    Outage over = outage.getAndSet(null);
    if (over != null) {
      lastOutage = over;
      log.info("{} can be reached now", ensemble);
    }
  }

  private void report(Outage found) {
    if (outage.getAndSet(found) == null) {
      log.warn(
          "{} cannot be reached ({}); trying on in the background", ensemble, found.problems());
    }
    if (found.hopeless()) {
      firstConnected.complete(null);
    }
    firstAttempt.countDown();
    onUnavailable.run();
  }

  /**
   * Waits until the client has connected or has found no server, at most for the timeout. Without
   * this wait, a start with {@code check=false} would use the saved list although ZooKeeper is up.
   *
   * @throws ConfigurationException if the servers are too old
   */
  public void awaitFirstAttempt(String address) {
    long millis = ensemble.timeout().toMillis();
    try {
      if (!firstAttempt.await(millis, TimeUnit.MILLISECONDS)) {
        report(new Outage("no answer in " + millis + " ms", false, false));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    refuseOldServers(address);
  }

  private void refuseOldServers(String address) {
    Outage found = outage.get();
    if (found != null && found.hopeless()) {
      throw ConfigurationException.ofRegistry(
          address,
          "%s cannot be used (%s)".formatted(ensemble, found.problems()),
          "Upgrade the servers",
          null);
    }
  }

  /**
   * Waits until the root can be read, or is found to be missing.
   *
   * @param address the registry's address as it was configured, which the failure carries
   * @throws ConfigurationException if the timeout passes first, the servers are too old, or the
   *     login may not read the root
   */
  public void check(String address, String root) {
    long deadline = System.nanoTime() + ensemble.timeout().toNanos();
    Code answer;
    try {
      firstConnected.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      refuseOldServers(address);
      answer = readBy(deadline, root);
    } catch (TimeoutException | ExecutionException e) {
      Outage found = Objects.requireNonNullElse(outage.get(), lastOutage);
      throw ConfigurationException.ofRegistry(
          address,
          "%s cannot be reached within the registry's timeout of %d ms (%s)"
              .formatted(ensemble, ensemble.timeout().toMillis(), found.problems()),
          (found.answered() ? "Put that right" : "Correct the address")
              + ", or set check=\"false\" on the registry to start without it",
          e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ConfigurationException.ofRegistry(
          address, "Interrupted while connecting to " + ensemble, "", e);
    }
    if (answer == Code.NOAUTH) {
      throw ConfigurationException.ofRegistry(
          address,
          "%s refuses to read %s: %s".formatted(ensemble, root, ensemble.whyUnauthorized()),
          "",
          null);
    }
  }

  private Code readBy(long deadlineNanos, String path)
      throws InterruptedException, ExecutionException, TimeoutException {
    while (System.nanoTime() - deadlineNanos < 0) {
      Code answer = read(path).get(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
      if (!isConnectionTrouble(answer)) {
        return answer;
      }
      Thread.sleep(CHECK_PAUSE_MILLIS);
    }
    throw new TimeoutException();
  }

  /** Whether the answer is about the connection, and not about the request. */
  public static boolean isConnectionTrouble(Code answer) {
    return switch (answer) {
      case CONNECTIONLOSS,
          SESSIONEXPIRED,
          SESSIONMOVED,
          OPERATIONTIMEOUT,
          REQUESTTIMEOUT,
          THROTTLEDOP,
          AUTHFAILED ->
          true;
      default -> false;
    };
  }

  private CompletableFuture<Code> read(String path) {
    var answer = new CompletableFuture<Code>();
    try {
      client
          .getZookeeperClient()
          .getZooKeeper()
          .getData(
              path,
              false,
              (code, at, context, data, stat) -> answer.complete(Code.get(code)),
              null);
    } catch (Exception e) {
      answer.completeExceptionally(e);
    }
    return answer;
  }

  public Ensemble ensemble() {
    return ensemble;
  }

  public CuratorFramework client() {
    return client;
  }

  public int maxReplyBytes() {
    return settings.maxReplyBytes();
  }

  /** Whether requests can be made. */
  public boolean isConnected() {
    return connected && !closed.get() && watchdog.isSessionAlive();
  }

  /** Whether they are also answered, as far as is known. */
  public boolean isAvailable() {
    return isConnected() && !watchdog.isSilent();
  }

  /** Makes requests, and has the server tested if they take long. For one thread at a time. */
  public <T extends @Nullable Object> T ask(Callable<T> requests) throws Exception {
    watchdog.setWaiting(true);
    try {
      return requests.call();
    } finally {
      watchdog.setWaiting(false);
    }
  }

  /** Ends the session, which removes its nodes, but does not wait long for a silent server. */
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    watchdog.stop();
    abandon(finder.get());
    Thread closer = DaemonThreads.thread("covey-zookeeper-close", client::close);
    closer.start();
    boolean interrupted = Thread.interrupted();
    try {
      if (connected) {
        closer.join(CLOSE_WAIT.toMillis());
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
    // Makes the client drop its socket instead of waiting for the server's reply.
    closer.interrupt();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static void abandon(@Nullable ServerFinder finder) {
    if (finder != null) {
      finder.abandon();
    }
  }

  /** As in Dubbo, only the login that created a node may access it. That includes parent nodes. */
  private static final class CreatorOnly implements ACLProvider {
    @Override
    public List<ACL> getDefaultAcl() {
      return ZooDefs.Ids.CREATOR_ALL_ACL;
    }

    @Override
    public List<ACL> getAclForPath(String path) {
      return getDefaultAcl();
    }
  }
}
