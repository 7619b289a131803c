package io.covey.nacos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.alibaba.nacos.api.config.ConfigService;
import com.alibaba.nacos.common.remote.client.RpcClientFactory;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NacosClientsTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final int GRPC_PORT_OFFSET = 1000;

  @Test
  void connectionThatTheClientOpensWhileItShutsDownIsClosedToo() throws Exception {
    try (var refusing = new Socket()) {
      refusing.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      var settings = new Properties();
      settings.put("serverAddr", "127.0.0.1:" + (refusing.getLocalPort() - GRPC_PORT_OFFSET));
      var clients = new NacosClients(settings);
      ConfigService config = clients.config();

      // The client's listening thread takes this lock before it opens a connection.
      Object worker = workerOf(config);
      synchronized (worker) {
        config.addListener("rule", "dubbo", NacosClients.listener(() -> {}));
        await().atMost(PATIENCE).until(() -> isAwaited(worker));
        clients.close();
      }

      await().atMost(PATIENCE).until(() -> !isAwaited(worker));
      synchronized (worker) {
        // Once the lock is free again, that thread has opened its connection.
        await()
            .atMost(PATIENCE)
            .untilAsserted(() -> assertThat(RpcClientFactory.getAllClientEntries()).isEmpty());
      }
    }
  }

  private static Object workerOf(ConfigService config) throws ReflectiveOperationException {
    Field worker = config.getClass().getDeclaredField("worker");
    worker.setAccessible(true);
    return worker.get(config);
  }

  private static boolean isAwaited(Object lock) {
    return Stream.of(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false))
        .map(thread -> thread.getLockInfo())
        .anyMatch(
            awaited ->
                awaited != null && awaited.getIdentityHashCode() == System.identityHashCode(lock));
  }
}
