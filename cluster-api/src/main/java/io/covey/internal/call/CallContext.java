package io.covey.internal.call;

import io.covey.rpc.Invocation;
import io.covey.rpc.RpcContext;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The state behind {@link RpcContext}: Covey's only static mutable state. Confined to a thread. */
public final class CallContext {
  private static final ThreadLocal<CallContext> CURRENT =
      ThreadLocal.withInitial(() -> new CallContext(null, Map.of()));

  private final @Nullable Served served;
  private final Map<String, Object> scoped;
  private @Nullable Map<String, Object> outgoing;
  private Map<String, Object> lastReply = Map.of();
  private @Nullable CompletableFuture<?> lastFuture;

  /** A request being served. Its continuations on other threads share the reply's attachments. */
  private record Served(Invocation request, Map<String, Object> reply) {}

  private CallContext(@Nullable Served served, Map<String, Object> scoped) {
    this.served = served;
    this.scoped = scoped;
  }

  public static CallContext current() {
    return CURRENT.get();
  }

  /** A fresh context in which to serve the request. */
  public static CallContext serving(Invocation request) {
    return new CallContext(new Served(request, new ConcurrentHashMap<>()), Map.of());
  }

  /** A context for work that carries on from this one, on any thread. */
  public CallContext continuation() {
    return new CallContext(served, scoped);
  }

  /** A continuation in which every call carries these attachments too. */
  public CallContext withScoped(Map<String, ?> attachments) {
    var inner = new CallContext(served, Attachments.merge(scoped, attachments));
    // What was set for the next call is still meant for it.
    inner.outgoing = outgoing;
    outgoing = null;
    return inner;
  }

  /** Makes this the thread's context. Returns the one before, to be installed again afterwards. */
  public CallContext install() {
    CallContext previous = CURRENT.get();
    CURRENT.set(this);
    return previous;
  }

  /** Runs the task with this as the thread's context. */
  public void run(Runnable task) {
    CallContext previous = install();
    try {
      task.run();
    } finally {
      previous.install();
    }
  }

  /** Begins a call: returns its attachments, and forgets what was meant for it alone. */
  public Map<String, Object> beginCall() {
    Map<String, Object> attachments = scoped;
    if (served != null) {
      attachments = Attachments.merge(Attachments.forwardable(incoming()), scoped);
    }
    if (outgoing != null) {
      attachments = Attachments.merge(attachments, outgoing);
    }
    outgoing = null;
    lastReply = Map.of();
    lastFuture = null;
    return attachments;
  }

  public Map<String, Object> outgoing() {
    if (outgoing == null) {
      outgoing = new HashMap<>();
    }
    return outgoing;
  }

  public @Nullable Invocation served() {
    return served == null ? null : served.request();
  }

  public Map<String, Object> incoming() {
    return served == null ? Map.of() : served.request().getAttachments();
  }

  /** The reply's attachments. Outside a request there is no reply, and writes go nowhere. */
  public Map<String, Object> reply() {
    return served == null ? new HashMap<>() : served.reply();
  }

  public Map<String, Object> lastReply() {
    return lastReply;
  }

  public void setLastReply(Map<String, Object> attachments) {
    lastReply = attachments;
  }

  public @Nullable CompletableFuture<?> lastFuture() {
    return lastFuture;
  }

  public void setLastFuture(CompletableFuture<?> future) {
    lastFuture = future;
  }
}
