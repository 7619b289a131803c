package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.internal.failback.FailbackStore;
import io.covey.cluster.internal.failback.StoredCall;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.RpcContext;
import io.covey.rpc.URL;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A folder that an application left when it ran release 0.1.0. */
class ReleasedFailbackStoreTest {
  private static final int CALLS = 7;

  @RegisterExtension final Fleet fleet = new Fleet();
  @TempDir Path folder;

  private Path released(String name) throws Exception {
    return Path.of(getClass().getResource("/written-by-0.1.0/failback/" + name).toURI());
  }

  @Test
  @SuppressWarnings({"JavaUtilDate", "unchecked"})
  void itsCallsAreDeliveredWithTheirArgumentsAndAttachments() throws Exception {
    var arguments = new ConcurrentLinkedQueue<Object>();
    var attachments = new ConcurrentLinkedQueue<Object>();
    Consumer<Object> service =
        value -> {
          RpcContext request = RpcContext.getServerAttachment();
          attachments.add(
              List.of(request.getAttachment("user"), request.getObjectAttachment("sizes")));
          arguments.add(value);
        };
    URL provider = fleet.unlisted((Class<Consumer<Object>>) (Class<?>) Consumer.class, service);
    Files.copy(released("format"), folder.resolve("format"));
    Files.copy(released("calls.mv"), folder.resolve("calls.mv"));
    try (var store = FailbackStore.open(folder)) {
      for (StoredCall call : store.list()) {
        assertThat(call.target()).isEqualTo("java.util.function.Consumer at 127.0.0.1:1");
        store.retarget(call.id(), call.target().replace("127.0.0.1:1", provider.getAddress()));
      }
    }
    fleet
        .direct(Consumer.class, provider)
        .cluster("failback")
        .parameter("failback.period", "50")
        .parameter("failback.store", folder.toString())
        .get();

    Fleet.await().until(() -> arguments.size() == CALLS);
    assertThat(arguments)
        .containsExactlyInAnyOrder(
            "张三",
            new BigDecimal("19.90"),
            new Date(1_234_567_890_123L),
            LocalDateTime.of(2020, 2, 29, 1, 2, 3, 4),
            new Timestamp(1_234_567_890_123L),
            new UUID(1, 2),
            Map.of("a", List.of(1L)));
    assertThat(attachments).containsOnly(List.of("ann", List.of(1L, 2L)));
  }

  @Test
  void aCutFileIsRefusedOrReported() throws Exception {
    byte[] whole = Files.readAllBytes(released("calls.mv"));
    for (int length = 0; length < whole.length; length += 1024) {
      Path cut = Files.createDirectory(folder.resolve("cut" + length));
      Files.copy(released("format"), cut.resolve("format"));
      Files.write(cut.resolve("calls.mv"), Arrays.copyOf(whole, length));
      try (var store = FailbackStore.open(cut)) {
        List<StoredCall> calls = store.list();
        if (calls.stream().filter(call -> call.request() != null).count() < CALLS) {
          assertThat(calls)
              .as("cut at %d", length)
              .anyMatch(call -> call.progress().reason().contains("calls may be lost"));
        }
      } catch (ConfigurationException refused) {
        assertThat(refused).hasMessageContaining("calls.mv");
      }
    }
  }
}
