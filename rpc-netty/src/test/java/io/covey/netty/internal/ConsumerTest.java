package io.covey.netty.internal;

import static io.covey.netty.internal.Peer.hessian;
import static io.covey.netty.internal.Peer.hex;
import static io.covey.rpc.FailureKind.FUTILE;
import static io.covey.rpc.FailureKind.NOT_SENT;
import static io.covey.rpc.FailureKind.OUTCOME_UNKNOWN;
import static io.covey.rpc.FailureKind.REFUSED;
import static io.covey.rpc.RpcException.NETWORK_EXCEPTION;
import static io.covey.rpc.RpcException.SERIALIZATION_EXCEPTION;
import static io.covey.rpc.RpcException.TIMEOUT_EXCEPTION;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.LateReplies;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.netty.internal.client.Client;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.transport.Transport;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A consumer against a scripted provider. */
class ConsumerTest extends Wire {
  private ServerSocket listener;
  private int port;
  private RemoteInvoker<Shop> shop;
  private Peer peer;

  @BeforeEach
  void connect() throws IOException {
    listener = closing(Peer.listen(0));
    port = listener.getLocalPort();
    shop = refer(port, "?token=s3cret");
    peer = closing(Peer.accept(listener));
  }

  private CompletableFuture<Result> hi() {
    return shop.invokeAsync(call("hi", "Ann"));
  }

  private void assertStillWorks() throws IOException {
    var reply = hi();
    peer.answer(20, hessian(1, "fine"));
    assertThat(get(reply).getValue()).isEqualTo("fine");
  }

  @Test
  void speaksTheBytesThatDubboDoes() throws IOException {
    var greeter = ServiceDescriptor.named("demo.Greeter", Shop.class);
    var invoker = consumer.refer(greeter, url(port, "/demo.Greeter"));
    invoker.invokeAsync(timeout(1000, call(greeter, "hi", "Ann")));
    Peer.Message request = peer.read();
    assertThat(request.flags()).isEqualTo(0xc2);
    assertThat(request.body()).isEqualTo(hex(Captured.REQUEST_BODY));

    var reply = hi();
    peer.answer(20, hex(Captured.REPLY_BODY));
    assertThat(get(reply).getValue()).isEqualTo("hi Ann");
    assertThat(get(reply).getAttachments()).isEmpty();
  }

  @Test
  void answersComeInAnyOrderAndStraysAreDropped() throws IOException {
    var first = hi();
    var second = hi();
    long firstId = peer.read().id();
    peer.send(0x02, 20, -99, hessian(1, "stray"));
    peer.answer(20, hessian(2));
    assertThat(get(second).getValue()).isNull();
    peer.send(0x02, 20, firstId, hessian(1, "first"));
    assertThat(get(first).getValue()).isEqualTo("first");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "25  | 5 | FUTILE          | too large",
        "31  | 2 | OUTCOME_UNKNOWN | late",
        "40  | 1 | FUTILE          | Fail to decode request",
        "40  | 1 | REFUSED         | RpcInvocation [methodName=hi, parameterTypes=null]",
        "50  | 1 | FUTILE          | Failed to send response",
        "60  | 1 | REFUSED         | gone",
        "70  | 1 | OUTCOME_UNKNOWN | a filter broke",
        "70  | 1 | REFUSED         | RemotingException: Not found exported service: x",
        "70  | 1 | FUTILE          | Not found method \"x\" in class",
        "70  | 1 | FUTILE          | Invalid token",
        "80  | 1 | OUTCOME_UNKNOWN | dispatch",
        "100 | 1 | REFUSED         | thread pool is exhausted",
        "222 | 1 | OUTCOME_UNKNOWN | something new"
      })
  void errorStatusSaysHowFarTheCallGot(int status, int code, FailureKind kind, String text)
      throws IOException {
    var reply = hi();
    peer.answer(status, hessian(text + " \033[2J s3cret\n\tat some.Frame"));
    assertThat(assertFails(reply, code, kind, "Shop.hi", ":" + port, text))
        .hasMessageNotContainingAny("some.Frame", "\033", "s3cret");
  }

  @Test
  void urlParametersDoNotBuryTheReason() throws IOException {
    var reply = hi();
    peer.answer(70, hessian("Failed at dubbo://host/Shop?" + "a=b&".repeat(200) + " cause: full"));
    assertFails(reply, NETWORK_EXCEPTION, OUTCOME_UNKNOWN, "dubbo://host/Shop cause: full");
  }

  @Test
  void errorsOfDubbo32AreReadFromFastjson() throws IOException {
    String text = "x".repeat(81);
    var reply = hi();
    peer.send(0x17, 40, peer.read().id(), Peer.join(hex("00000054 793851"), text.getBytes(UTF_8)));
    assertFails(reply, NETWORK_EXCEPTION, FUTILE, "40: " + text);
  }

  @Test
  void errorWithAnUnreadableTextKeepsItsStatus() throws IOException {
    var reply = hi();
    peer.answer(100, new byte[0]);
    assertFails(reply, NETWORK_EXCEPTION, REFUSED, "100");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "99", "8f", "94 05 41", "94 01 41", "94 01 41 91", "90 01 41", "91 7a 91 92"})
  void undecodableReplyCostsOnlyItsCall(String body) throws IOException {
    var reply = hi();
    peer.answer(20, hex(body));
    assertFails(reply, SERIALIZATION_EXCEPTION, FUTILE, "cannot decode the reply");
    assertStillWorks();
  }

  @Test
  void everyEndingIsOnTheInvocationsExecutor() throws IOException {
    var handedOver = new java.util.concurrent.LinkedBlockingQueue<Runnable>();
    var scope = new CallScope(SHOP, consumer.codec(SHOP), handedOver::add, null);
    var call = new Invocation(scope, call("hi", "").arguments(), Map.of());
    var answered = shop.invokeAsync(timeout(PATIENT_MILLIS, call));
    peer.answer(20, hessian(2));
    var oneWay = shop.invokeAsync(call.asAttempt(new AttemptOptions(PATIENT_MILLIS, true)));
    var late = shop.invokeAsync(timeout(1, call));
    eventually(() -> handedOver.size() == 3);
    var lost = shop.invokeAsync(timeout(PATIENT_MILLIS, call));
    peer.close();
    eventually(() -> handedOver.size() == 4);

    assertThat(List.of(answered, oneWay, late, lost)).noneMatch(CompletableFuture::isDone);
    handedOver.forEach(Runnable::run);
    assertThat(List.of(answered, oneWay, late, lost)).allMatch(CompletableFuture::isDone);
  }

  @Test
  void eachCallHasItsOwnTimeout() throws IOException {
    var patient = hi();
    long patientId = peer.read().id();
    var later = shop.invokeAsync(timeout(150, call("hi", "")));
    var sooner = shop.invokeAsync(timeout(50, call("hi", "")));
    assertFails(sooner, TIMEOUT_EXCEPTION, OUTCOME_UNKNOWN, "timeout=50 ms");
    assertFails(later, TIMEOUT_EXCEPTION, OUTCOME_UNKNOWN, "timeout=150 ms");
    peer.answer(20, hessian(1, "too late"));
    peer.send(0x02, 20, patientId, hessian(1, "in time"));
    assertThat(get(patient).getValue()).isEqualTo("in time");
  }

  @Test
  void tellsWhatBecomesOfCallsThatTimedOut() throws IOException {
    var heard = new CopyOnWriteArrayList<String>();
    var listener =
        new LateReplies() {
          @Override
          public void overdue() {
            heard.add("overdue");
          }

          @Override
          public void came(long elapsedNanos, long timeoutNanos) {
            heard.add(elapsedNanos > timeoutNanos ? "late" : "in time");
          }

          @Override
          public void lost() {
            heard.add("lost");
          }
        };
    assertStillWorks();
    Invocation call = call("hi", "").asAttempt(new AttemptOptions(500, false, listener));
    assertFails(shop.invokeAsync(call), TIMEOUT_EXCEPTION, OUTCOME_UNKNOWN, "no answer");
    peer.answer(20, hessian(1, "too late"));
    assertFails(shop.invokeAsync(call), TIMEOUT_EXCEPTION, OUTCOME_UNKNOWN, "no answer");
    peer.close();

    eventually(() -> heard.size() == 4);
    assertThat(heard).containsExactly("overdue", "late", "overdue", "lost");
  }

  @Test
  void callHeldBackByAFullSocketIsKnownNotToHaveBeenSent() throws IOException {
    Invocation big = call("any", (Object) new byte[8_000_000]);
    var written = shop.invokeAsync(big);
    IntStream.range(0, 5).forEach(i -> shop.invokeAsync(big));
    var heldBack = hi();
    assertFails(
        shop.invokeAsync(timeout(50, call("hi", ""))), TIMEOUT_EXCEPTION, NOT_SENT, "not ready");
    peer.close();
    assertFails(written, NETWORK_EXCEPTION, OUTCOME_UNKNOWN, "connection");
    assertFails(heldBack, NETWORK_EXCEPTION, NOT_SENT, "connection");
  }

  @Test
  void lostConnectionFailsItsCallsAndComesBack() throws IOException {
    var pending = hi();
    peer.read();
    listener.close();
    peer.close();
    assertFails(pending, NETWORK_EXCEPTION, OUTCOME_UNKNOWN, "closed the connection");
    assertThat(shop.isAvailable()).isFalse();
    assertFails(hi(), NETWORK_EXCEPTION, NOT_SENT, "connect");

    peer = closing(Peer.accept(closing(Peer.listen(port))));
    eventually(shop::isAvailable);
    assertStillWorks();
  }

  @Test
  void firstConnectReportsItsOwnOutcome() throws IOException {
    listener.close();
    peer.close();
    eventually(() -> !shop.isAvailable());
    var early = consumer.refer(SHOP, url(port, ""));
    assertFails(early.firstConnect(), NETWORK_EXCEPTION, NOT_SENT, "cannot connect", ":" + port);

    listener = closing(Peer.listen(port));
    shop = consumer.refer(SHOP, url(port, ""));
    var reply = hi();
    closing(Peer.accept(listener)).answer(20, hessian(1, "waited"));
    assertThat(get(reply).getValue()).isEqualTo("waited");
  }

  @Test
  void hostNameIsResolved() {
    var named = consumer.refer(SHOP, URL.valueOf("dubbo://localhost:" + port));
    get(named.firstConnect());
    assertThat(named.isAvailable()).isTrue();
  }

  @Test
  void garbageCostsTheConnection() throws IOException {
    var pending = hi();
    peer.read();
    peer.send("HTTP/1.1 400 Bad Request\r\n".getBytes(UTF_8));
    assertFails(pending, NETWORK_EXCEPTION, OUTCOME_UNKNOWN, "does not speak the dubbo protocol");
  }

  @ParameterizedTest
  @ValueSource(strings = {Captured.READ_ONLY, Captured.READ_ONLY_FASTJSON})
  void readOnlyLastsUntilTheNextSocket(String event) throws IOException {
    peer.send(hex(event));
    assertStillWorks();
    assertThat(shop.isAvailable()).isFalse();
    peer.close();
    eventually(shop::isAvailable);
  }

  @Test
  void writableEventUndoesReadOnly() throws IOException {
    peer.send(hex(Captured.READ_ONLY));
    peer.send(0xa2, 0, 1, hessian("W"));
    assertStillWorks();
    assertThat(shop.isAvailable()).isTrue();
  }

  @Test
  void silentProviderGetsHeartbeatsAndThenANewSocket() throws IOException {
    refer(port, "?heartbeat=30");
    Peer.Message heartbeat = peer.read();
    assertThat(heartbeat.flags()).isEqualTo(0xe2);
    assertThat(heartbeat.body()).isEqualTo(hex("4e"));
    peer.readUntilClosed();
    assertThat(closing(Peer.accept(listener)).read().flags()).isEqualTo(0xe2);
  }

  @Test
  void aNameWhoseFirstAddressIsDownIsReachedAtItsSecond() throws IOException {
    Assumptions.assumeTrue(System.getProperty("jdk.net.hosts.file") != null, "Maven sets this");
    var named = consumer.refer(SHOP, URL.valueOf("dubbo://two-addresses.test:" + port));
    get(named.firstConnect());
    assertThat(named.isAvailable()).isTrue();
  }

  @Test
  void providersHeartbeatIsAnswered() throws IOException {
    peer.send(hex(Captured.HEARTBEAT));
    assertThat(peer.read().bytes()).isEqualTo(hex(Captured.HEARTBEAT_REPLY));
  }

  @Test
  void connectionOutlivesItsLastInvokerUntilPendingCallsEnd() throws IOException {
    var other = refer(port, "?group=other");
    other.destroy();
    other.destroy();
    assertFails(other.invokeAsync(call("hi", "")), NETWORK_EXCEPTION, NOT_SENT, "no longer used");
    assertStillWorks();

    var pending = hi();
    shop.destroy();
    peer.answer(20, hessian(1, "last"));
    assertThat(get(pending).getValue()).isEqualTo("last");
    assertThat(peer.readUntilClosed()).isEmpty();
    listener.setSoTimeout(300);
    assertThatThrownBy(listener::accept).isInstanceOf(SocketTimeoutException.class);
  }

  @Test
  void abandonedCallsHoldNothing() throws IOException {
    Invocation endless = timeout(Integer.MAX_VALUE, call("hi", ""));
    var calls = Stream.generate(() -> shop.invokeAsync(endless)).limit(3).toList();
    for (int i = 0; i < calls.size(); i++) {
      peer.read();
    }
    shop.destroy();
    calls.get(0).cancel(false);
    calls.get(1).complete(Result.empty());
    calls.get(2).completeExceptionally(new RpcException("interrupted"));
    assertThat(peer.readUntilClosed()).isEmpty();
  }

  @Test
  void pendingCallsAreBounded() throws IOException {
    ClassLoader loader = getClass().getClassLoader();
    var transport = closing(new Transport(url(0, ""), loader));
    shop =
        closing(new Client(transport, new Hessian(url(0, ""), loader, transport.spares()), null, 1))
            .refer(SHOP, url(port, ""));
    peer = closing(Peer.accept(listener));
    var first = hi();
    assertFails(hi(), RpcException.LIMIT_EXCEEDED_EXCEPTION, NOT_SENT, "too many calls");
    peer.answer(20, hessian(2));
    get(first);
    assertStillWorks();
  }

  @Test
  void closingFailsWhatIsPendingAndWhatFollows() throws IOException {
    var pending = hi();
    peer.read();
    consumer.close();
    assertFails(pending, NETWORK_EXCEPTION, OUTCOME_UNKNOWN, "consumer has closed");
    assertFails(hi(), NETWORK_EXCEPTION, NOT_SENT, "consumer has closed");
    shop.destroy();
  }

  @Test
  void providerMustOfferHessian() {
    assertThat(refer(port, "?prefer.serialization=fastjson2,hessian2").isAvailable()).isTrue();
    assertThatThrownBy(() -> refer(port, "?serialization=kryo"))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("serialization", "kryo", "hessian2");
  }
}
