package io.covey.integration;

import static org.awaitility.Awaitility.await;

import io.covey.interop.Call;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import io.covey.rpc.EchoService;
import io.covey.rpc.GenericService;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** A reference that some peer holds, for a test to call as if it were its own. */
final class Caller {
  /** Long enough for a cold JVM on a busy machine. */
  private static final String TIMEOUT_MILLIS = "30000";

  private final Peer peer;
  private final int reference;
  private final Map<String, String> attachments = new HashMap<>();
  private Map<String, Object> replyAttachments = Map.of();

  Caller(Peer peer, Map<String, String> settings) {
    var patient = new HashMap<>(settings);
    patient.putIfAbsent("timeout", TIMEOUT_MILLIS);
    this.peer = peer;
    this.reference = peer.refer(patient);
  }

  /** Waits for a provider, as Dubbo's export may return before the registry has the entry. */
  static Caller once(Peer peer, Map<String, String> settings) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .pollInSameThread()
        .ignoreExceptionsInstanceOf(IllegalStateException.class)
        .until(() -> new Caller(peer, settings), Objects::nonNull);
  }

  /**
   * Its futures are done when they are returned. It is also an {@link EchoService} and, if it was
   * made with {@code generic=true}, a {@link GenericService}.
   */
  Shop shop() {
    return (Shop)
        Proxy.newProxyInstance(
            Caller.class.getClassLoader(),
            new Class<?>[] {Shop.class, EchoService.class, GenericService.class},
            (proxy, method, arguments) -> call(method, arguments));
  }

  /** Attaches this to the next call. */
  Caller attach(String key, String value) {
    attachments.put(key, value);
    return this;
  }

  Map<String, Object> replyAttachments() {
    return replyAttachments;
  }

  private Object call(Method method, Object[] arguments) throws Throwable {
    Call call = Call.of(method, arguments, attachments);
    attachments.clear();
    // A Dubbo JVM lacks Covey's EchoService, so each peer puts in its own.
    Peer.Reply reply = peer.call(reference, call.declaredBy(Shop.class));
    replyAttachments = reply.attachments();
    if (method.getReturnType() == CompletableFuture.class) {
      return reply.thrown() == null
          ? CompletableFuture.completedFuture(reply.value())
          : CompletableFuture.failedFuture(reply.thrown());
    }
    if (reply.thrown() != null) {
      throw reply.thrown();
    }
    return reply.value();
  }
}
