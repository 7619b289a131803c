package io.covey.zookeeper;

import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import javax.security.auth.login.Configuration;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.ACLProvider;
import org.apache.curator.retry.RetryNTimes;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.client.ZKClientConfig;
import org.apache.zookeeper.data.ACL;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Curator client of one ensemble: how it is set up, checked and closed. Thread-safe. */
final class ZooKeeperConnection {
  private static final Logger log = LoggerFactory.getLogger(ZooKeeperConnection.class);

  /**
   * How long the client tries to resume its session before it opens a new one. Servers that lost
   * their data reject the old session, but never expire it. The new session takes over the old
   * one's nodes without a gap.
   */
  private static final Duration OLD_SESSION_WAIT = Duration.ofSeconds(10);

  /** The client's own limit of 1 MB is reached by a folder of some 2,000 providers. */
  private static final int MAX_REPLY_BYTES = 64 << 20;

  private static final Duration CLOSE_WAIT = Duration.ofSeconds(2);

  private final Ensemble ensemble;
  private final CuratorFramework client;
  private final CompletableFuture<Void> firstConnected = new CompletableFuture<>();
  private final CountDownLatch firstAttempt = new CountDownLatch(1);
  private final AtomicReference<@Nullable String> outage = new AtomicReference<>();
  private final AtomicReference<@Nullable ServerFinder> finder = new AtomicReference<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile boolean connected;

  ZooKeeperConnection(Ensemble ensemble) {
    this.ensemble = ensemble;
    long sessionMillis = ensemble.session().toMillis();
    long waitPercent = 100 * OLD_SESSION_WAIT.toMillis() / sessionMillis;
    var builder =
        CuratorFrameworkFactory.builder()
            .connectString(ensemble.connectString())
            .zookeeperFactory((servers, session, watcher, readOnly) -> newSession(watcher))
            .ensembleTracker(false)
            .sessionTimeoutMs((int) sessionMillis)
            .connectionTimeoutMs((int) Math.min(ensemble.timeout().toMillis(), sessionMillis))
            .simulatedSessionExpirationPercent((int) Math.max(1, Math.min(waitPercent, 100)))
            // The reconciler retries, after looking at what the failed step left behind.
            .retryPolicy(new RetryNTimes(0, 0))
            .defaultData(new byte[0]);
    Ensemble.Login login = ensemble.login();
    if (login != null) {
      builder.authorization("digest", login.digest()).aclProvider(new CreatorOnly());
    }
    this.client = builder.build();
  }

  private ZooKeeper newSession(Watcher watcher) throws IOException {
    var next = new ServerFinder(ensemble.servers(), this::noneServing);
    abandon(finder.getAndSet(next));
    if (closed.get()) {
      next.abandon();
    }
    int sessionMillis = (int) ensemble.session().toMillis();
    return new ZooKeeper(ensemble.connectString(), sessionMillis, watcher, false, next, config());
  }

  private static ZKClientConfig config() {
    var config = new ZKClientConfig();
    if (System.getProperty(ZKClientConfig.JUTE_MAXBUFFER) == null) {
      config.setProperty(ZKClientConfig.JUTE_MAXBUFFER, String.valueOf(MAX_REPLY_BYTES));
    }
    if (!hasSaslLogin(config)) {
      // SASL begins with a reverse DNS lookup, which can outlast the whole connect timeout.
      config.setProperty(ZKClientConfig.ENABLE_CLIENT_SASL_KEY, "false");
    }
    return config;
  }

  private static boolean hasSaslLogin(ZKClientConfig config) {
    String section =
        config.getProperty(
            ZKClientConfig.LOGIN_CONTEXT_NAME_KEY, ZKClientConfig.LOGIN_CONTEXT_NAME_KEY_DEFAULT);
    try {
      return Configuration.getConfiguration().getAppConfigurationEntry(section) != null;
    } catch (SecurityException brokenLoginFile) {
      // Someone meant to log in, and ZooKeeper's client will say what is wrong with the file.
      return true;
    }
  }

  /** Connects in the background, and runs the task each time that it succeeds. */
  void start(Runnable onConnected) {
    client
        .getConnectionStateListenable()
        .addListener(
            (unused, state) -> {
              connected = state.isConnected();
              if (state.isConnected()) {
                if (outage.getAndSet(null) != null) {
                  log.info("{} can be reached now", ensemble);
                }
                firstConnected.complete(null);
                firstAttempt.countDown();
                onConnected.run();
              }
            });
    client.start();
  }

  private void noneServing(String problems) {
    if (outage.getAndSet(problems) == null) {
      log.warn("{} cannot be reached ({}); trying on in the background", ensemble, problems);
    }
    firstAttempt.countDown();
  }

  /**
   * Waits until the client has connected or has found no server, at most for the timeout. Without
   * this wait, a start with {@code check=false} would use the saved list although ZooKeeper is up.
   */
  void awaitFirstAttempt() {
    long millis = ensemble.timeout().toMillis();
    try {
      if (!firstAttempt.await(millis, TimeUnit.MILLISECONDS)) {
        noneServing("no answer in " + millis + " ms");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Waits until the root can be read, or is found to be missing.
   *
   * @param address the registry's address as it was configured, which the failure carries
   * @throws ConfigurationException if the timeout passes first, or the login may not read the root
   */
  void check(String address, String root) {
    Code answer;
    try {
      answer =
          firstConnected
              .thenCompose(unused -> read(root))
              .get(ensemble.timeout().toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException | ExecutionException e) {
      throw ConfigurationException.ofRegistry(
          address,
          "%s cannot be reached within the registry's timeout of %d ms (%s)"
              .formatted(
                  ensemble,
                  ensemble.timeout().toMillis(),
                  Objects.requireNonNullElse(outage.get(), "no answer")),
          "Correct the address, or set check=\"false\" on the registry to start without it",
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

  Ensemble ensemble() {
    return ensemble;
  }

  CuratorFramework client() {
    return client;
  }

  boolean isConnected() {
    return connected && !closed.get();
  }

  /** Ends the session, which removes its nodes, but does not wait long for a silent server. */
  void close() {
    if (closed.getAndSet(true)) {
      return;
    }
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
