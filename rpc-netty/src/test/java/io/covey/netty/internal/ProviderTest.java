package io.covey.netty.internal;

import static io.covey.netty.internal.Peer.hessian;
import static io.covey.netty.internal.Peer.hex;
import static io.covey.netty.internal.Peer.join;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.internal.protocol.Server;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Result;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A provider against a scripted consumer. */
class ProviderTest extends Wire {
  private Peer dial(Server server) throws IOException {
    return closing(Peer.dial(server.port()));
  }

  private Peer echoing() throws IOException {
    Server server = listen("");
    export(server, "", Wire::echo);
    return dial(server);
  }

  private static byte[] head(String method, String descriptor) throws IOException {
    return hessian("2.0.2", SHOP.name(), "0.0.0", method, descriptor);
  }

  private static byte[] hi() throws IOException {
    return join(head("hi", "Ljava/lang/String;"), hessian("Ann", null));
  }

  private static void assertAlive(Peer peer) throws IOException {
    peer.send(hex(Captured.HEARTBEAT));
    assertThat(peer.read().bytes()).isEqualTo(hex(Captured.HEARTBEAT_REPLY));
  }

  @Test
  void answersWithTheBytesThatDubboDoesHoweverTheRequestIsCut() throws IOException {
    Server server = listen("");
    export(server, "/demo.Greeter", call -> Result.of("hi " + call.getArguments()[0]));
    Peer peer = dial(server);
    byte[] request = hex(Captured.REQUEST);
    for (byte each : request) {
      peer.send(new byte[] {each});
    }
    peer.send(join(request, request));
    for (int i = 0; i < 3; i++) {
      assertThat(peer.read().bytes()).isEqualTo(hex(Captured.REPLY));
    }
  }

  @ParameterizedTest
  @CsvSource({"2.0.2, 4", "2.0.99, 4", "2.0.0, 1", "2.6.2, 1", "'', 1", ", 1"})
  void onlyCallersThatKnowAttachmentsGetThem(String version, int kind) throws IOException {
    byte[] body = hessian(version, SHOP.name(), null, "hi", "Ljava/lang/String;", "Ann", null);
    assertThat(echoing().ask(body).values(2)).containsExactly(kind, "Ann");
  }

  @ParameterizedTest
  @CsvSource({
    "'', ends too early",
    "05 41, ends too early",
    "01 41, ends too early",
    "01 41 91, not a map",
    "40, unknown code",
    "51 95 4e, refers to object 5",
    "58 49 7ffffff0, 2147483632 elements",
    "56 04 5b696e74 49 7ffffff0, 2147483632 elements",
    "43 01 41 49 7ffffff0, 2147483632 fields"
  })
  void malformedBodyCostsOnlyItsCall(String arguments, String reason) throws IOException {
    Peer peer = echoing();
    Peer.Message reply = peer.ask(join(head("any", "Ljava/lang/Object;"), hex(arguments)));
    assertThat(reply.status()).isEqualTo(40);
    assertThat(reply.text()).contains(reason);
    assertThat(peer.ask(hi()).values(2)).containsExactly(4, "Ann");
  }

  @Test
  void bottomlessNestingCostsOnlyItsCall() throws IOException {
    Peer peer = echoing();
    byte[] lists = join(head("any", "Ljava/lang/Object;"), hex("79".repeat(200_000)));
    assertThat(peer.ask(lists).text()).contains("nested too deeply");
    assertThat(peer.ask(hi()).status()).isEqualTo(20);
  }

  @Test
  void argumentsMustHaveTheirDeclaredTypes() throws IOException {
    Peer peer = echoing();
    byte[] nullForInt = join(head("hi", "Ljava/lang/String;I"), hessian("Ann", null, null));
    assertThat(peer.ask(nullForInt).text()).contains("argument 2 is null; expected int");

    int[] ints = {1};
    byte[] referenceToInts =
        join(
            head("primitives", "BSCFJ[I[[Ljava/lang/String;"),
            hessian(1, 1, "c", 1.0, 1L, ints, ints, null));
    assertThat(peer.ask(referenceToInts).text())
        .contains("expected [[Ljava.lang.String; but got [I");
  }

  @Test
  void otherSerializationsAreNamed() throws IOException {
    Peer peer = echoing();
    peer.send(0xd7, 0, 1, hi());
    assertThat(peer.read().text()).isEqualTo("serialization is 23; expected 2, hessian2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"6c730d0a", "dabb c2 00 0000000000000001 ffffffff"})
  void malformedHeaderCostsOnlyItsConnection(String bytes) throws IOException {
    Server server = listen("");
    Peer bystander = dial(server);
    Peer peer = dial(server);
    peer.send(hex(bytes));
    assertThat(peer.readUntilClosed()).isEmpty();
    assertAlive(bystander);
  }

  @Test
  void oneWayRequestsGetNoAnswerEvenWhenTheyFail() throws IOException {
    Server server = listen("");
    export(server, "", Wire::echo);
    Peer peer = dial(server);
    peer.send(0x82, 0, 1, hi());
    peer.send(0x82, 0, 2, hex("40"));
    assertAlive(peer);
    assertThat(server.drain(Duration.ofMinutes(1))).isTrue();
    assertAlive(peer);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void fullPoolRefusesAtOnceButStillAnswersHeartbeats(int queues) throws IOException {
    Server server = listen("threads=3&queues=" + queues);
    var running = new AtomicInteger();
    var gate = new CompletableFuture<Result>();
    export(
        server,
        "",
        call -> {
          running.incrementAndGet();
          return get(gate);
        });
    Peer peer = dial(server);
    for (int id = 0; id < 3 + queues; id++) {
      peer.send(0xc2, 0, id, hi());
    }
    eventually(() -> running.get() == 3);

    Peer.Message refusal = peer.ask(hi());
    assertThat(refusal.status()).isEqualTo(100);
    assertThat(refusal.text()).contains("threads=3, queues=" + queues);
    assertAlive(peer);
    gate.complete(Result.empty());
    for (int id = 0; id < 3 + queues; id++) {
      assertThat(peer.read().status()).isEqualTo(20);
    }
    assertThat(running).hasValue(3 + queues);
  }

  @Test
  void oneCallerNeverOverloadsOneWorker() throws IOException {
    Server server = listen("threads=1");
    export(server, "", Wire::echo);
    Peer peer = dial(server);
    byte[] request = hi();
    for (int i = 0; i < 1000; i++) {
      assertThat(peer.ask(request).status()).isEqualTo(20);
    }
  }

  @Test
  void silentConsumerIsDropped() throws IOException {
    assertThat(dial(listen("heartbeat=20")).readUntilClosed()).isEmpty();
  }

  @Test
  void consumerThatOnlyReceivesIsKept() throws Exception {
    Server server = listen("heartbeat=400");
    var open = new LinkedBlockingQueue<CompletableFuture<Result>>();
    exportAsync(
        server,
        "",
        call -> {
          var reply = new CompletableFuture<Result>();
          open.add(reply);
          return reply;
        });
    Peer peer = dial(server);
    for (int id = 0; id < 30; id++) {
      peer.send(0xc2, 0, id, hi());
    }
    for (int id = 0; id < 30; id++) {
      Thread.sleep(60);
      open.take().complete(Result.empty());
      assertThat(peer.read().status()).isEqualTo(20);
    }
  }

  @Test
  void consumerThatReadsALargeReplySlowlyIsKept() throws Exception {
    Server server = listen("heartbeat=400&payload=0");
    export(server, "", call -> Result.of(new byte[20_000_000]));
    Peer peer = dial(server);
    peer.send(0xc2, 0, 1, hi());
    for (int i = 0; i < 60; i++) {
      Thread.sleep(50);
      peer.skip(25_000);
    }
    peer.skip(20_000_000 - 60 * 25_000);
    assertThat(server.drain(Duration.ofMillis(PATIENT_MILLIS))).isTrue();
  }

  @Test
  void consumerWhoseRequestArrivesSlowlyGetsHeartbeats() throws Exception {
    Peer peer = dial(listen("heartbeat=400"));
    peer.send(Arrays.copyOf(new Peer.Message(0xc2, 0, 1, new byte[10_000]).bytes(), 20));
    for (int i = 0; i < 1000 && !peer.hasInput(); i++) {
      Thread.sleep(20);
      peer.send(new byte[1]);
    }
    assertThat(peer.hasInput()).isTrue();
    assertThat(peer.read().flags()).isEqualTo(0xe2);
  }

  @Test
  void connectionsBeyondAcceptsAreClosed() throws IOException {
    Server server = listen("accepts=1");
    Peer first = dial(server);
    assertAlive(first);
    assertThat(dial(server).readUntilClosed()).isEmpty();
    assertAlive(first);
  }

  @Test
  void stoppingIsAnnouncedToPresentAndLaterConsumers() throws IOException {
    Server server = listen("");
    Peer present = dial(server);
    assertAlive(present);
    server.announceStopping();
    for (Peer peer : List.of(present, dial(server))) {
      Peer.Message event = peer.read();
      assertThat(event.flags()).isEqualTo(0xa2);
      assertThat(event.text()).isEqualTo("R");
    }
  }

  @Test
  void drainWaitsForOpenFuturesAndTheirReplies() throws IOException {
    Server server = listen("");
    var result = new CompletableFuture<Result>();
    exportAsync(server, "", call -> result);
    Peer peer = dial(server);
    peer.send(0xc2, 0, 1, hi());
    assertAlive(peer);
    assertThat(server.drain(Duration.ofMillis(20))).isFalse();

    result.complete(Result.of("done"));
    assertThat(server.drain(Duration.ofMinutes(1))).isTrue();
    server.close();
    assertThat(peer.read().values(2)).containsExactly(4, "done");
    assertThat(peer.readUntilClosed()).isEmpty();
  }

  @Test
  void closedPortCanBeBoundAgainAtOnce() {
    Server server = listen("");
    for (int i = 0; i < 10; i++) {
      server.close();
      int port = server.port();
      server = provider.listen(url(port, ""));
      assertThat(server.port()).isEqualTo(port);
    }
  }

  @Test
  void threadsAreNamedDaemonsThatStartLateAndEndOnClose() {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Supplier<List<Thread>> started =
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("covey-") && !before.contains(thread))
                .toList();
    consumer = provider = protocol("");
    assertThat(started.get()).isEmpty();
    serve(Wire::echo).invoke(call("hi", ""));
    assertThat(started.get()).allMatch(Thread::isDaemon);
    assertThat(started.get()).filteredOn(thread -> thread.getName().contains("worker")).hasSize(1);
    provider.close();
    eventually(() -> started.get().isEmpty());
  }

  @Test
  void badConfigurationFailsAtStartUp() {
    Server server = listen("");
    export(server, "?version=0.0.0", Wire::echo);
    assertThatThrownBy(() -> export(server, "", Wire::echo))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining("Shop is already exported");
    assertThatThrownBy(() -> provider.listen(url(server.port(), "")))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("Cannot listen", "port " + server.port());
    assertThatThrownBy(() -> listen("threads=many"))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("threads", "many");
  }
}
