package io.covey.nacos;

import com.alibaba.nacos.api.NacosFactory;
import com.alibaba.nacos.api.config.ConfigService;
import com.alibaba.nacos.api.config.listener.AbstractListener;
import com.alibaba.nacos.api.config.listener.Listener;
import com.alibaba.nacos.api.exception.NacosException;
import com.alibaba.nacos.api.naming.NamingService;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.registry.internal.tracking.DaemonThreads;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The config client and the naming client of one namespace, each made on first use. Thread-safe;
 * blocks.
 */
final class NacosClients {
  private static final Logger log = LoggerFactory.getLogger(NacosClients.class);
  private static final long READ_MILLIS = 3_000;
  private static final long LAST_ROUND_MILLIS = 2_000;

  private final Properties settings;

  @GuardedBy("this")
  private @Nullable ConfigService config;

  @GuardedBy("this")
  private @Nullable NamingService naming;

  @GuardedBy("this")
  private boolean closed;

  NacosClients(Properties settings) {
    this.settings = settings;
  }

  synchronized ConfigService config() throws NacosException {
    requireOpen();
    if (config == null) {
      config = NacosFactory.createConfigService(settings);
    }
    return config;
  }

  synchronized NamingService naming() throws NacosException {
    requireOpen();
    if (naming == null) {
      naming = NacosFactory.createNamingService(settings);
    }
    return naming;
  }

  @GuardedBy("this")
  private void requireOpen() throws NacosException {
    if (closed) {
      throw new NacosException(NacosException.CLIENT_DISCONNECT, "the connection is closed");
    }
  }

  /** A listener that ignores the text, which is read again anyway. */
  static Listener listener(Runnable onChange) {
    return new AbstractListener() {
      @Override
      public void receiveConfigInfo(@Nullable String text) {
        onChange.run();
      }
    };
  }

  /**
   * Reads a text from the server, and has the listener told of changes. Never use {@code
   * getConfig}: during an outage it answers from the disk, or with null as if the text had been
   * deleted.
   */
  @Nullable String read(String group, String dataId, Listener listener) throws NacosException {
    return config().getConfigAndSignListener(dataId, group, READ_MILLIS, listener);
  }

  @Nullable String readOnce(String group, String dataId) throws NacosException {
    Listener nobody = listener(() -> {});
    try {
      return read(group, dataId, nobody);
    } finally {
      stopListening(group, dataId, nobody);
    }
  }

  synchronized void stopListening(String group, String dataId, Listener listener) {
    if (config != null) {
      config.removeListener(dataId, group, listener);
    }
  }

  List<String> serviceNames(String group) throws NacosException {
    return Objects.requireNonNullElse(
        naming().getServicesOfServer(1, Integer.MAX_VALUE, group).getData(), List.of());
  }

  /** Whether the config client believes that it is connected. Sends nothing once it has been. */
  boolean isUp() throws NacosException {
    return "UP".equals(config().getServerStatus());
  }

  /** Has each client that is in use make a request, since each has a connection of its own. */
  void probe() throws NacosException {
    readOnce(Names.RULES_GROUP, "covey.probe");
    NamingService inUse;
    synchronized (this) {
      inUse = naming;
    }
    if (inUse != null) {
      inUse.getServicesOfServer(1, 1);
    }
  }

  /** Nacos drops this process's instances with the connection. */
  synchronized void close() {
    closed = true;
    try {
      if (naming != null) {
        naming.shutDown();
      }
    } catch (NacosException e) {
      log.debug("Nacos's naming client did not close cleanly", e);
    } finally {
      if (config != null) {
        shutDownTwice(config);
      }
    }
  }

  /**
   * The client does not wait for its listening thread, whose last round may open a new connection
   * just after the old one was closed. The second shutdown closes that one.
   */
  private static void shutDownTwice(ConfigService config) {
    shutDown(config);
    CompletableFuture.delayedExecutor(
            LAST_ROUND_MILLIS,
            TimeUnit.MILLISECONDS,
            task -> DaemonThreads.thread("covey-nacos-close", task).start())
        .execute(() -> shutDown(config));
  }

  private static void shutDown(ConfigService config) {
    try {
      config.shutDown();
    } catch (NacosException e) {
      log.debug("Nacos's config client did not close cleanly", e);
    }
  }
}
