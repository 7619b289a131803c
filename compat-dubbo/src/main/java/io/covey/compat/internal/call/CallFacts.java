package io.covey.compat.internal.call;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.provider.Provider;
import io.covey.internal.call.AttachmentStore;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallRecord;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.ServedRequest;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.AsyncContext;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.InvokeMode;
import org.apache.dubbo.rpc.Invoker;
import org.jspecify.annotations.Nullable;

/** What Dubbo's API can tell about one call or request, beyond what Covey keeps. Thread-safe. */
public final class CallFacts {
  /**
   * For code that uses the context although it is in no call and has made none, as a unit test
   * does.
   */
  private static final ThreadLocal<CallFacts> OUTSIDE = ThreadLocal.withInitial(CallFacts::new);

  private volatile io.covey.rpc.@Nullable Invocation call;
  private volatile io.covey.rpc.@Nullable Invoker<?> target;
  private volatile io.covey.cluster.@Nullable Directory<?> directory;
  private volatile @Nullable InvokeMode mode;
  private volatile @Nullable BridgedInvocation latest;
  private volatile @Nullable List<Invoker<?>> invokers;
  private volatile @Nullable LaterReply laterReply;

  @GuardedBy("this")
  private @Nullable Map<Object, Object> attributes;

  @GuardedBy("this")
  private @Nullable AttachmentStore unsentReply;

  private CallFacts() {}

  public static CallFacts of(io.covey.rpc.Invocation call) {
    CallStep step = call.step();
    return step == null ? new CallFacts() : of(step.record());
  }

  /** The facts of the call that the context is about. */
  public static CallFacts of(CallContext context) {
    CallStep call = context.call();
    ServedRequest served = context.served();
    CallRecord record =
        call != null ? call.record() : served != null ? served.record() : context.lastCall();
    return record == null ? OUTSIDE.get() : of(record);
  }

  private static CallFacts of(CallRecord record) {
    return record.notes(CallFacts.class, CallFacts::new);
  }

  public static void forgetOutside() {
    OUTSIDE.remove();
  }

  /** Notes a call as it leaves the application. */
  public void begins(
      io.covey.rpc.Invocation call,
      io.covey.rpc.Invoker<?> reference,
      io.covey.cluster.@Nullable Directory<?> directory,
      boolean async) {
    this.call = call;
    this.target = reference;
    this.directory = directory;
    this.mode =
        call.method().returnsFuture()
            ? InvokeMode.FUTURE
            : async ? InvokeMode.ASYNC : InvokeMode.SYNC;
  }

  /** Notes a request as it reaches the service. */
  void reaches(io.covey.rpc.Invocation request, io.covey.rpc.Invoker<?> service) {
    this.call = request;
    this.target = service;
    this.latest = null;
    this.laterReply = null;
  }

  void shownAs(BridgedInvocation invocation) {
    latest = invocation;
  }

  /** The call as an extension last saw it, or as it began. */
  public @Nullable BridgedInvocation invocation() {
    io.covey.rpc.Invocation known = call;
    io.covey.rpc.Invoker<?> invoker = target;
    return latest != null || known == null || invoker == null
        ? latest
        : new BridgedInvocation(known, InvokerView.of(invoker, known, Waiting.AT_ONCE));
  }

  /** The reference that makes the call, if that is known, else the other invoker. */
  public Invoker<?> referenceOr(io.covey.rpc.Invoker<?> other, io.covey.rpc.Invocation asked) {
    return InvokerView.of(Objects.requireNonNullElse(target, other), asked, Waiting.AT_ONCE);
  }

  /** Null on a provider. A call that nobody made through a proxy is a retry in the background. */
  @Nullable InvokeMode mode(io.covey.rpc.Invocation asked) {
    if (asked.getRemoteAddress() != null) {
      return null;
    }
    return mode != null
        ? mode
        : asked.method().returnsFuture() ? InvokeMode.FUTURE : InvokeMode.SYNC;
  }

  public io.covey.cluster.@Nullable Directory<?> directory() {
    return directory;
  }

  /**
   * The URL of the provider at this address if the reference has one, else that of {@link
   * #invocation}.
   */
  public @Nullable URL url(@Nullable InetSocketAddress remote) {
    io.covey.cluster.Directory<?> providers = directory;
    if (providers != null && remote != null) {
      for (io.covey.rpc.Invoker<?> each :
          SnapshotDirectory.of(providers)
              .leaves()
              .flatMap(leaf -> leaf.getAllInvokers().stream())
              .toList()) {
        if (each instanceof Provider<?> provider && provider.isAt(remote)) {
          return new UrlView(provider.mergedUrl());
        }
      }
    }
    Invocation invocation = invocation();
    return invocation == null || invocation.getInvoker() == null
        ? null
        : invocation.getInvoker().getUrl();
  }

  public @Nullable URL consumerUrl() {
    io.covey.rpc.Invoker<?> reference = mode == null ? null : target;
    return reference == null ? null : new UrlView(reference.getUrl());
  }

  /** They hold these facts too, so that a copy of an invocation still leads to its call. */
  synchronized Map<Object, Object> attributes() {
    if (attributes == null) {
      attributes = Collections.synchronizedMap(new HashMap<>(Map.of(CallFacts.class, this)));
    }
    return attributes;
  }

  /** Keeps what is set for a reply where no request is being served. */
  synchronized AttachmentStore unsentReply() {
    if (unsentReply == null) {
      unsentReply = new AttachmentStore(Map.of());
    }
    return unsentReply;
  }

  public @Nullable List<Invoker<?>> invokers() {
    return invokers;
  }

  public void setInvokers(@Nullable List<Invoker<?>> invokers) {
    this.invokers = invokers;
  }

  public synchronized AsyncContext startAsync() {
    LaterReply reply = laterReply;
    if (reply == null || CallContext.current().served() == null) {
      reply = new LaterReply();
      laterReply = reply;
    }
    return reply;
  }

  public @Nullable LaterReply laterReply() {
    return laterReply;
  }
}
