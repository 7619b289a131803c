package io.covey.nacos;

import com.alibaba.nacos.api.exception.NacosException;
import io.covey.internal.call.Futures;
import io.covey.internal.text.Text;
import io.covey.registry.internal.store.Login;
import io.covey.registry.internal.tracking.DaemonThreads;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One namespace of one cluster: its clients, its thread, and whether it answers. The clients report
 * no change of their state, so it is polled. Thread-safe.
 */
final class NacosConnection {
  private static final Logger log = LoggerFactory.getLogger(NacosConnection.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(2);

  /** A provider redials within 5 s, and registers again within 3 s more if it is not busy. */
  private static final Duration RECOVERY = Duration.ofSeconds(30);

  /** How long the HTTP API is left alone after it has failed, so that it holds up no list. */
  private static final Duration HTTP_REST = Duration.ofSeconds(30);

  /**
   * A server that has just come up answers before the client, which tries every 5 s, has logged in.
   */
  private static final Duration LOGGING_IN = Duration.ofSeconds(12);

  private final NacosAddress address;
  private final String namespace;
  private final NacosClients clients;
  private final NacosHttp http;
  private final RegistryThread thread;
  private final List<Runnable> onUnavailable = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Void> firstAttempt = new CompletableFuture<>();
  private final CompletableFuture<Void> firstAnswer = new CompletableFuture<>();
  private volatile boolean connected;
  private volatile boolean closed;
  private volatile boolean loginRefused;

  /** Why the client could not even be made, if so. */
  private volatile @Nullable String unusable;

  // Only its thread uses these.
  private boolean outageLogged;
  private boolean httpTroubleLogged;
  private boolean namesOfflineInstances;
  private long loginDueNanos = System.nanoTime();
  private long httpRestsUntilNanos = System.nanoTime();
  private long recoveredNanos = System.nanoTime();

  private NacosConnection(NacosAddress address, String namespace) {
    this.address = address;
    this.namespace = namespace;
    this.clients = new NacosClients(address.clientSettings(namespace));
    this.http = new NacosHttp(address, namespace);
    this.thread = new RegistryThread("covey-nacos", address.toString());
  }

  static NacosConnection start(NacosAddress address, String namespace) {
    var connection = new NacosConnection(address, namespace);
    connection.thread.execute(connection::poll);
    connection.thread.repeat(connection::poll, POLL);
    return connection;
  }

  private void poll() {
    boolean up = isUp();
    if (!up) {
      loginRefused = false;
      loginDueNanos = System.nanoTime() + LOGGING_IN.toNanos();
    }
    if (!up || !(connected || answers())) {
      lost();
    } else if (!connected) {
      found();
    }
    firstAttempt.complete(null);
  }

  private boolean isUp() {
    try {
      return clients.isUp();
    } catch (NacosException | LinkageError e) {
      unusable = Text.printable(Futures.unwrap(e));
      return false;
    }
  }

  private boolean answers() {
    try {
      clients.probe();
      loginRefused = false;
      return true;
    } catch (NacosException e) {
      loginRefused = isUnauthorized(e);
      return loginRefused && (address.login() == null || System.nanoTime() - loginDueNanos >= 0);
    }
  }

  static boolean isUnauthorized(NacosException failure) {
    return failure.getErrCode() == NacosException.NO_RIGHT;
  }

  private void found() {
    if (outageLogged) {
      log.info("{} can be reached now", address);
    }
    outageLogged = false;
    if (firstAnswer.isDone()) {
      recoveredNanos = System.nanoTime() + RECOVERY.toNanos();
    } else if (!loginRefused) {
      Diagnosis.ofNamespace(address, namespace, http);
    }
    connected = true;
    firstAnswer.complete(null);
    thread.reconnected();
  }

  private void lost() {
    boolean news = connected || !firstAttempt.isDone();
    connected = false;
    if (news && !closed) {
      onUnavailable.forEach(Runnable::run);
      log.warn("{} cannot be reached ({}); trying on in the background", address, whyUnreachable());
      outageLogged = true;
    }
  }

  private String whyUnreachable() {
    return loginRefused
        ? Diagnosis.ofLogin(address)
        : Objects.requireNonNullElseGet(unusable, () -> Diagnosis.ofPorts(address));
  }

  /** After a request has failed, finds out whether all do. Only for its own thread. */
  boolean stillAnswers() {
    if (!isUp() || !answers()) {
      lost();
    }
    return connected;
  }

  /**
   * For how long lists may still lack providers that have yet to register again. Only for its own
   * thread.
   */
  Duration recoveryLeft() {
    return Duration.ofNanos(Math.max(0, recoveredNanos - System.nanoTime()));
  }

  /** None if Nacos does not tell. Only for its own thread. */
  List<Listed> offlineInstances(String group, String service) {
    if (System.nanoTime() - httpRestsUntilNanos < 0) {
      return List.of();
    }
    try {
      List<Listed> offline = http.offlineInstances(group, service);
      namesOfflineInstances = true;
      return offline;
    } catch (IOException e) {
      namesOfflineInstances = false;
      httpRestsUntilNanos = System.nanoTime() + HTTP_REST.toNanos();
      if (!httpTroubleLogged) {
        log.info(
            "{} does not say which instances are offline ({}), so that is inferred from its lists",
            address,
            e.getMessage());
      }
      httpTroubleLogged = true;
      return List.of();
    }
  }

  /** Whether it did when it was last asked. Only for its own thread. */
  boolean namesOfflineInstances() {
    return namesOfflineInstances;
  }

  /**
   * Waits for the first answer; without {@code check}, only for the first attempt, so that the
   * saved list is not used although Nacos is up.
   *
   * @throws ConfigurationException if the check fails
   */
  void awaitStart(NacosAddress user) {
    String first = user.url().getAddress();
    try {
      (user.check() ? firstAnswer : firstAttempt)
          .get(user.timeout().toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException | ExecutionException e) {
      if (user.check()) {
        throw ConfigurationException.ofRegistry(
            first,
            "%s cannot be reached within the registry's timeout of %d ms (%s)"
                .formatted(address, user.timeout().toMillis(), whyUnreachable()),
            "Put that right, or set check=\"false\" on the registry to start without it",
            null);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ConfigurationException.ofRegistry(
          first, "Interrupted while connecting to " + address, "", e);
    }
    if (user.check() && loginRefused) {
      throw ConfigurationException.ofRegistry(
          first,
          "%s refuses to read the namespace %s: %s"
              .formatted(address, namespace, Diagnosis.ofLogin(address)),
          "",
          null);
    }
  }

  /** The client's own message may quote a token, so it is not kept as the cause. */
  ConfigurationException refusal(String action, NacosException failure) {
    String reason =
        isUnauthorized(failure)
            ? Login.whyUnauthorized(address.login())
            : Text.printable(failure.getErrMsg());
    return new ConfigurationException("%s refuses to %s: %s".formatted(address, action, reason));
  }

  boolean isConnected() {
    return connected && !closed;
  }

  void whenUnavailable(Runnable task) {
    onUnavailable.add(task);
  }

  NacosClients clients() {
    return clients;
  }

  NacosHttp http() {
    return http;
  }

  RegistryThread thread() {
    return thread;
  }

  /** Names a text in messages. */
  String placeOf(String group, String dataId) {
    return "%s (group %s, namespace %s)".formatted(dataId, group, namespace);
  }

  /** Does not wait long for a silent server. */
  void close() {
    closed = true;
    thread.close(
        () ->
            CompletableFuture.runAsync(
                    clients::close, task -> DaemonThreads.thread("covey-nacos-close", task).start())
                .completeOnTimeout(null, CLOSE_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                .join());
  }

  @Override
  public String toString() {
    return address.toString();
  }
}
