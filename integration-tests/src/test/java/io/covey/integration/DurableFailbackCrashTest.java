package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.example.Greeter;
import io.covey.Covey;
import io.covey.cluster.internal.failback.FailbackStore;
import io.covey.cluster.internal.failback.StoredCall;
import io.covey.rpc.RpcContext;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real consumer processes, with everything on loopback. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DurableFailbackCrashTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  private final Fleet fleet = new Fleet();
  private final List<Process> children = new ArrayList<>();
  @TempDir Path folder;

  private record Delivery(String name, String id, Object sizes) {}

  DurableFailbackCrashTest() throws Exception {}

  @AfterEach
  void stop() throws Exception {
    for (Process child : children) {
      child.destroyForcibly().waitFor();
    }
    fleet.close();
  }

  @Test
  void everyCallThatReturnedBeforeAKillIsDeliveredAfterIt() throws Exception {
    Process first = consumer(CLASS_PATH);
    assertThat(hear(first)).isEqualTo("ready");
    assertThatThrownBy(() -> FailbackStore.open(folder)).hasMessageContaining("another process");
    assertThat(registeredConsumer()).contains("failback.period").doesNotContain("failback.store");

    // More are sent than are waited for, so that the kill falls among writes.
    Set<String> owed = new HashSet<>();
    for (int i = 0; i < 500; i++) {
      say(first, "n" + i);
    }
    for (int i = 0; i < 50; i++) {
      assertThat(hear(first)).isEqualTo("null");
      owed.add("n" + i);
    }
    first.destroyForcibly().waitFor();
    List<String> ids;
    try (var store = FailbackStore.open(folder)) {
      ids = store.list().stream().map(StoredCall::id).toList();
    }

    assertThat(hear(consumer(CLASS_PATH))).isEqualTo("ready");
    var deliveries = new LinkedBlockingQueue<Delivery>();
    Greeter recorder =
        name -> {
          RpcContext request = RpcContext.getServerAttachment();
          String id = request.getAttachment("covey.call.id");
          deliveries.add(new Delivery(name, id, request.getObjectAttachment("sizes")));
          return name;
        };
    try (Covey shop =
        Covey.builder("shop").host("127.0.0.1").port(0).registry(fleet.registry()).build()) {
      shop.service(Greeter.class, recorder).export();
      while (!owed.isEmpty()) {
        Delivery delivery = deliveries.poll(60, SECONDS);
        assertThat(delivery).as("one of %s", owed).isNotNull();
        assertThat(delivery.id()).isIn(ids);
        assertThat(delivery.sizes()).isEqualTo(List.of(1L, 2L));
        owed.remove(delivery.name());
      }
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aWriteThatTheDiskRefusesIsADropAndLaterCallsAreStored() throws Exception {
    Process limited = consumer(CLASS_PATH, "sh", "-c", "ulimit -f 2048; exec \"$@\"", "sh");
    assertThat(hear(limited)).isEqualTo("ready");
    for (String name : List.of("before", "x".repeat(3 << 20), "after")) {
      say(limited, name);
      assertThat(hear(limited)).isEqualTo("null");
    }
    limited.getOutputStream().close();
    limited.waitFor();
    try (var store = FailbackStore.open(folder)) {
      assertThat(store.list())
          .extracting(call -> new String(call.request().arguments(), UTF_8).substring(1))
          .containsExactlyInAnyOrder("before", "after");
    }
  }

  @Test
  void onlyAStoreOfVersion1NeedsTheLibrary() throws Exception {
    String without =
        Stream.of(CLASS_PATH.split(File.pathSeparator, -1))
            .filter(entry -> !entry.contains("h2-mvstore"))
            .collect(Collectors.joining(File.pathSeparator));
    Path old = Files.writeString(folder.resolve("calls.mv"), "old");
    Process refused = consumer(without);
    assertThat(hear(refused)).contains("add com.h2database:h2-mvstore");
    refused.waitFor();
    Files.delete(old);
    assertThat(hear(consumer(without))).isEqualTo("ready");
  }

  private Process consumer(String classPath, String... launcher) throws IOException {
    var command = new ArrayList<>(List.of(launcher));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Duser.home=" + System.getProperty("user.home"));
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", classPath));
    command.addAll(List.of(DurableConsumer.class.getName(), fleet.registry(), folder.toString()));
    children.add(new ProcessBuilder(command).redirectErrorStream(true).start());
    return children.get(children.size() - 1);
  }

  private static void say(Process child, String line) throws IOException {
    child.outputWriter(UTF_8).append(line).append('\n').flush();
  }

  private static String hear(Process child) throws IOException {
    BufferedReader output = child.inputReader(UTF_8);
    var log = new StringBuilder();
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(DurableConsumer.SAYS)) {
        return line.substring(DurableConsumer.SAYS.length());
      }
      log.append(line).append('\n');
    }
    throw new AssertionError("The consumer ended:\n" + log);
  }

  private String registeredConsumer() throws Exception {
    String address = fleet.registry().replaceAll(".*//|\\?.*", "");
    String path = "/dubbo/" + Greeter.class.getName() + "/consumers";
    try (CuratorFramework client =
        CuratorFrameworkFactory.newClient(address, new RetryOneTime(1))) {
      client.start();
      while (client.checkExists().forPath(path) == null
          || client.getChildren().forPath(path).isEmpty()) {
        Thread.sleep(20);
      }
      return client.getChildren().forPath(path).get(0);
    }
  }
}
