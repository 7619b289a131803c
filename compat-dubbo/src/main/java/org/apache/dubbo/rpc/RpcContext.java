package org.apache.dubbo.rpc;

import static java.util.Objects.requireNonNull;

import io.covey.compat.internal.call.CallFacts;
import io.covey.compat.internal.call.ContextAttachments;
import io.covey.compat.internal.call.TextAttachments;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallRecord;
import io.covey.rpc.ServiceContext;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.utils.NetUtils;
import org.jspecify.annotations.Nullable;

/**
 * What travels beside a call, and facts about it. It shows the same context as {@link
 * io.covey.rpc.RpcContext}.
 *
 * <p>In a consumer's extension the facts are those of the call being made, in a service or its
 * filters those of the request, and anywhere else those of the last call.
 */
public class RpcContext {
  private static final RpcContext OF_THE_MOMENT =
      new RpcContext(null, ContextAttachments::outgoingOverIncoming);

  /** Null for the one that follows the thread's context. */
  private final @Nullable CallContext bound;

  private final Function<CallContext, Map<String, Object>> attachments;

  RpcContext(@Nullable CallContext bound, Function<CallContext, Map<String, Object>> attachments) {
    this.bound = bound;
    this.attachments = attachments;
  }

  /** Writes go to the next call, and reads also see the request being served. */
  public static RpcContext getContext() {
    return OF_THE_MOMENT;
  }

  /** Has the attachments of {@link #getContext}. */
  public static RpcServiceContext getServiceContext() {
    return new RpcServiceContext();
  }

  /** The attachments of the next call, which takes them all. */
  public static RpcContextAttachment getClientAttachment() {
    return new RpcContextAttachment(ContextAttachments::outgoing);
  }

  /** The attachments of the request being served. Every call that is made here carries them. */
  public static RpcContextAttachment getServerAttachment() {
    return new RpcContextAttachment(ContextAttachments::incoming);
  }

  /** The attachments of the reply to the last call. */
  public static RpcContextAttachment getClientResponseContext() {
    return new RpcContextAttachment(ContextAttachments::received);
  }

  /** The attachments of the reply being made. */
  public static RpcContextAttachment getServerResponseContext() {
    return new RpcContextAttachment(ContextAttachments::reply);
  }

  /** Writes go to the reply being made, and reads also see the last one received. */
  public static RpcContextAttachment getServerContext() {
    return new RpcContextAttachment(ContextAttachments::replyOverReceived);
  }

  /** Forgets the attachments of the next call and of the request, and the last call. */
  public static void removeContext() {
    removeServerAttachment();
    CallContext.current().reset();
    CallFacts.forgetOutside();
  }

  public static void removeClientAttachment() {
    CallContext.current().pending().take();
  }

  public static void removeServerAttachment() {
    if (CallContext.current().call()
        == null) { // A consumer's extension has no say over the request.
      getServerAttachment().clearAttachments();
    }
  }

  /** Forgets the last call. */
  public static void removeServiceContext() {
    CallContext.current().forgetLastCall();
  }

  public static void removeClientResponseContext() {
    getClientResponseContext().clearAttachments();
  }

  public static void removeServerResponseContext() {
    getServerResponseContext().clearAttachments();
  }

  public static void removeServerContext() {
    getServerContext().clearAttachments();
  }

  /**
   * In a service, makes the reply wait for {@link AsyncContext#write}. What the method returns is
   * ignored.
   */
  public static AsyncContext startAsync() throws IllegalStateException {
    return CallFacts.of(CallContext.current()).startAsync();
  }

  public boolean isAsyncStarted() {
    return getAsyncContext() != null;
  }

  public @Nullable AsyncContext getAsyncContext() {
    return facts().laterReply();
  }

  public boolean stopAsync() {
    AsyncContext async = getAsyncContext();
    return async != null && async.stop();
  }

  /** Makes the one call that the code makes without waiting for it, and returns its future. */
  @SuppressWarnings("unchecked") // Only the caller knows which method it called.
  public <T> CompletableFuture<T> asyncCall(Callable<T> code) {
    CallRecord before = CallContext.current().lastCall();
    getClientAttachment().setAttachment(Constants.ASYNC_KEY, "true");
    try {
      T returned = code.call();
      CallRecord made = CallContext.current().lastCall();
      if (returned instanceof CompletableFuture<?> future) {
        return (CompletableFuture<T>) future;
      }
      boolean pending = made != null && made != before && made.future() != null;
      return pending
          ? (CompletableFuture<T>) requireNonNull(requireNonNull(made).future())
          : CompletableFuture.completedFuture(returned);
    } catch (Exception e) {
      return CompletableFuture.failedFuture(new RpcException(e));
    } finally {
      CallContext.current().pending().change(Collections.singletonMap(Constants.ASYNC_KEY, null));
    }
  }

  /** Makes the one call that the code makes one-way: no answer comes. */
  public void asyncCall(Runnable code) {
    getClientAttachment().setAttachment(Constants.RETURN_KEY, "false");
    try {
      code.run();
    } catch (RuntimeException e) {
      throw new RpcException("The one-way call failed: " + e.getMessage(), e);
    } finally {
      CallContext.current().pending().change(Collections.singletonMap(Constants.RETURN_KEY, null));
    }
  }

  /** The outcome of the last call, if that did not wait for it. */
  public <T> @Nullable CompletableFuture<T> getCompletableFuture() {
    return covey().getCompletableFuture();
  }

  public <T> @Nullable Future<T> getFuture() {
    return getCompletableFuture();
  }

  /** Changes write through. */
  public Map<String, Object> getObjectAttachments() {
    return attachments.apply(context());
  }

  /** Those that are text. Changes write through. */
  public Map<String, String> getAttachments() {
    return new TextAttachments(getObjectAttachments());
  }

  /** Null unless it is text. */
  public @Nullable String getAttachment(String key) {
    return getAttachments().get(key);
  }

  public @Nullable Object getObjectAttachment(String key) {
    return getObjectAttachments().get(key);
  }

  public RpcContext setAttachment(String key, @Nullable String value) {
    return setObjectAttachment(key, value);
  }

  public RpcContext setAttachment(String key, @Nullable Object value) {
    return setObjectAttachment(key, value);
  }

  /** Null removes it. */
  public RpcContext setObjectAttachment(String key, @Nullable Object value) {
    getObjectAttachments().put(key, value);
    return this;
  }

  public RpcContext removeAttachment(String key) {
    return setObjectAttachment(key, null);
  }

  public RpcContext setAttachments(@Nullable Map<String, String> replacement) {
    return setObjectAttachments(
        replacement == null ? null : Collections.unmodifiableMap(replacement));
  }

  public RpcContext setObjectAttachments(@Nullable Map<String, Object> replacement) {
    Map<String, Object> copy =
        replacement == null ? Map.of() : new HashMap<>(replacement); // It may be a view of these.
    clearAttachments();
    getObjectAttachments().putAll(copy);
    return this;
  }

  public void clearAttachments() {
    getObjectAttachments().clear();
  }

  /** The same as {@link #getObjectAttachments}. */
  public Map<String, Object> get() {
    return getObjectAttachments();
  }

  /** The same as {@link #getObjectAttachment}. */
  public @Nullable Object get(String key) {
    return getObjectAttachment(key);
  }

  /** The same as {@link #setObjectAttachment}: the value is sent with the next call. */
  public RpcContext set(String key, @Nullable Object value) {
    return setObjectAttachment(key, value);
  }

  public RpcContext remove(String key) {
    return removeAttachment(key);
  }

  public boolean isProviderSide() {
    return covey().isProviderSide();
  }

  public boolean isConsumerSide() {
    return covey().isConsumerSide();
  }

  public @Nullable InetSocketAddress getRemoteAddress() {
    return covey().getRemoteAddress();
  }

  public @Nullable String getRemoteHost() {
    return hostOf(getRemoteAddress());
  }

  /** Looks the name up. */
  public @Nullable String getRemoteHostName() {
    InetSocketAddress address = getRemoteAddress();
    return address == null ? null : address.getHostName();
  }

  public int getRemotePort() {
    return portOf(getRemoteAddress());
  }

  public String getRemoteAddressString() {
    return getRemoteHost() + ':' + getRemotePort();
  }

  public @Nullable InetSocketAddress getLocalAddress() {
    return covey().getLocalAddress();
  }

  public String getLocalHost() {
    return Objects.requireNonNullElseGet(hostOf(getLocalAddress()), NetUtils::getLocalHost);
  }

  /** Looks the name up. */
  public String getLocalHostName() {
    InetSocketAddress address = getLocalAddress();
    return address == null ? getLocalHost() : address.getHostName();
  }

  public int getLocalPort() {
    return portOf(getLocalAddress());
  }

  public String getLocalAddressString() {
    return getLocalHost() + ':' + getLocalPort();
  }

  private static @Nullable String hostOf(@Nullable InetSocketAddress address) {
    if (address == null) {
      return null;
    }
    return address.isUnresolved() ? address.getHostString() : address.getAddress().getHostAddress();
  }

  private static int portOf(@Nullable InetSocketAddress address) {
    return address == null ? 0 : address.getPort();
  }

  /** The application at the other end, if it has said so. */
  public @Nullable String getRemoteApplicationName() {
    URL url = isProviderSide() ? null : getUrl();
    return url == null ? covey().getRemoteApplicationName() : url.getRemoteApplication();
  }

  /** The URL of the service, or of the provider that is or was called, or else of the reference. */
  public @Nullable URL getUrl() {
    return facts().url(getRemoteAddress());
  }

  /** The URL of the reference that makes or has made the call. */
  public @Nullable URL getConsumerUrl() {
    return facts().consumerUrl();
  }

  /** Null, as on Dubbo: only protocols over HTTP have such an object. */
  public @Nullable Object getRequest() {
    return null;
  }

  public @Nullable Invocation getInvocation() {
    return facts().invocation();
  }

  public @Nullable Invoker<?> getInvoker() {
    Invocation invocation = getInvocation();
    return invocation == null ? null : invocation.getInvoker();
  }

  public @Nullable String getMethodName() {
    Invocation invocation = getInvocation();
    return invocation == null ? null : invocation.getMethodName();
  }

  public Class<?> @Nullable [] getParameterTypes() {
    Invocation invocation = getInvocation();
    return invocation == null ? null : invocation.getParameterTypes();
  }

  public @Nullable Object @Nullable [] getArguments() {
    Invocation invocation = getInvocation();
    return invocation == null ? null : invocation.getArguments();
  }

  /** What {@link #setInvokers} was given, or else {@link #getInvoker} alone. */
  public @Nullable List<Invoker<?>> getInvokers() {
    List<Invoker<?>> set = facts().invokers();
    Invoker<?> only = set == null ? getInvoker() : null;
    return only == null ? set : List.of(only);
  }

  /** Notes the providers that a strategy calls. */
  public RpcContext setInvokers(@Nullable List<Invoker<?>> invokers) {
    facts().setInvokers(invokers);
    return this;
  }

  public @Nullable List<URL> getUrls() {
    List<Invoker<?>> invokers = getInvokers();
    return invokers == null ? null : invokers.stream().map(Invoker::getUrl).toList();
  }

  private CallContext context() {
    return bound == null ? CallContext.current() : bound;
  }

  private CallFacts facts() {
    return CallFacts.of(context());
  }

  private ServiceContext covey() {
    return context().get(io.covey.rpc.RpcContext::getServiceContext);
  }
}
