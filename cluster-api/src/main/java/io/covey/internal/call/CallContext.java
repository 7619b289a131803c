package io.covey.internal.call;

import io.covey.rpc.Invocation;
import io.covey.rpc.RpcContext;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What {@link RpcContext} shows to the code that is running. The thread-local that holds it is
 * Covey's only static mutable state.
 *
 * <p>A thread has a context of its own for the calls that it starts. Code that runs inside a call
 * gets another, which {@link CallStep} installs and removes again, so nothing of the call stays on
 * the thread. Thread-safe, since the parts of one call may run on several threads.
 */
public final class CallContext {
  private static final ThreadLocal<CallContext> CURRENT =
      ThreadLocal.withInitial(CallContext::ofThread);

  private final @Nullable ServedRequest served;
  private final @Nullable CallStep call;
  private AttachmentStore pending = new AttachmentStore(Map.of());
  private volatile Map<String, Object> scoped;
  private volatile @Nullable CallRecord lastCall;

  /**
   * Whether it was made for an extension or a service, and so what is set in it is their call's.
   */
  private boolean ownedByACall;

  private @Nullable Continuations continued;

  /**
   * A stub's methods may call each other. Only the thread that has this context installed counts.
   */
  private int stubDepth;

  private CallContext(
      @Nullable ServedRequest served,
      @Nullable CallStep call,
      Map<String, Object> scoped,
      @Nullable CallRecord lastCall) {
    this.served = served;
    this.call = call;
    this.scoped = scoped;
    this.lastCall = lastCall;
  }

  private static CallContext ofThread() {
    CallContext context = blank();
    context.pending = AttachmentStore.timed();
    return context;
  }

  public static CallContext current() {
    return CURRENT.get();
  }

  /** A context that knows of no request, call or tag. */
  static CallContext blank() {
    return new CallContext(null, null, Map.of(), null);
  }

  /** The context of all filters of a request, and of its service. */
  static CallContext serving(Invocation request) {
    var context = new CallContext(new ServedRequest(request), null, Map.of(), null);
    context.ownedByACall = true;
    return context;
  }

  /** The context of a consumer's extension, inside a call that was made from this context. */
  CallContext inside(CallStep step) {
    var context = new CallContext(served, step, scoped, null);
    context.ownedByACall = true;
    return context;
  }

  /** A context for work that carries on from this one, on any thread. Nothing is pending in it. */
  public CallContext continuation() {
    return new CallContext(served, call, scoped, lastCall);
  }

  /** The context of the application's continuations of one call. */
  CallContext continuationOf(Continuations continuations) {
    CallContext context = continuation();
    context.continued = continuations;
    return context;
  }

  /**
   * Whether both are inside the same request and the same extension's step, or both outside any.
   */
  boolean isInSameCallAs(CallContext other) {
    return Objects.equals(served, other.served) && Objects.equals(call, other.call);
  }

  /** The continuations that run in this context, if any. */
  public @Nullable Continuations continued() {
    return continued;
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

  /** Like {@link #run}, for a task with a value. */
  public <V extends @Nullable Object> V get(Supplier<V> task) {
    CallContext previous = install();
    try {
      return task.get();
    } finally {
      previous.install();
    }
  }

  /**
   * Begins a call from this context. It takes the pending attachments, and inherits the tag and the
   * deadline and attachments of the request being served.
   */
  public Invocation beginCall(CallScope scope, Arguments arguments) {
    Map<String, Object> inherited =
        served == null
            ? scoped
            : Attachments.merge(Attachments.forwardable(served.attachments().get()), scoped);
    Map<String, Object> own = pending.take();
    var record = new CallRecord();
    lastCall = record;
    Invocation invocation =
        new Invocation(
                scope, arguments, inherited.isEmpty() ? own : Attachments.merge(inherited, own))
            .inStep(CallStep.first(continuation(), record));
    Deadline deadline = served == null ? null : served.request().deadline();
    return deadline == null ? invocation : invocation.withDeadline(deadline);
  }

  /** Gives every call from this context the attachments too, until the returned action is run. */
  public Runnable addScoped(Map<String, ?> attachments) {
    Map<String, Object> before = scoped;
    scoped = Attachments.merge(before, attachments);
    return () -> scoped = before;
  }

  /**
   * Notes that a stub's method begins. The returned action ends it, and drops what is still
   * pending: that was meant for this call, which the stub answered itself.
   */
  public Runnable enterStub() {
    stubDepth++;
    return () -> {
      if (--stubDepth == 0) {
        pending.take();
      }
    };
  }

  /** The pending attachments, laid over those of the call that this context is inside. */
  public Map<String, Object> outgoing() {
    return call == null ? pending.get() : Attachments.merge(call.attachments(), pending.get());
  }

  /**
   * Sets attachments for the next call that is begun or passed on. A null value removes the key,
   * also from the call that this context is inside.
   */
  public void changeOutgoing(Map<String, ?> changes) {
    pending.change(changes);
    if (call != null) {
      changes.forEach(
          (key, value) -> {
            if (value == null) {
              call.change(Collections.singletonMap(key, null));
            }
          });
    }
  }

  /**
   * Forgets what is pending and the last call. A service also forgets its request's attachments.
   */
  public void reset() {
    pending.take();
    lastCall = null;
    if (served != null && call == null) {
      served.attachments().take();
    }
  }

  /** The request being served, also while an extension runs in a call that is made for it. */
  public @Nullable ServedRequest served() {
    return served;
  }

  /** The outgoing call whose extension is running, if any. */
  public @Nullable CallStep call() {
    return call;
  }

  /** The last call that was begun or passed on from this context. */
  public @Nullable CallRecord lastCall() {
    return lastCall;
  }

  public void forgetLastCall() {
    lastCall = null;
  }

  void setLastCall(CallRecord record) {
    lastCall = record;
  }

  /** The attachments that wait for the next call. */
  public AttachmentStore pending() {
    return pending;
  }

  /** The attachments that every call from this context gets. */
  public Map<String, Object> scoped() {
    return scoped;
  }

  boolean isOwnedByACall() {
    return ownedByACall;
  }
}
