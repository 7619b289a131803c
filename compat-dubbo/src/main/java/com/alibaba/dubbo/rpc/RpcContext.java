package com.alibaba.dubbo.rpc;

import com.alibaba.dubbo.common.URL;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The older name of {@link org.apache.dubbo.rpc.RpcContext}, whose methods these are. */
public class RpcContext {
  private final org.apache.dubbo.rpc.RpcContext newer;

  public RpcContext(org.apache.dubbo.rpc.RpcContext newer) {
    this.newer = newer;
  }

  public static RpcContext getContext() {
    return new RpcContext(org.apache.dubbo.rpc.RpcContext.getContext());
  }

  public static RpcContext getServerContext() {
    return new RpcContext(org.apache.dubbo.rpc.RpcContext.getServerContext());
  }

  public static void removeContext() {
    org.apache.dubbo.rpc.RpcContext.removeContext();
  }

  public static void removeServerContext() {
    org.apache.dubbo.rpc.RpcContext.removeServerContext();
  }

  public @Nullable URL getUrl() {
    org.apache.dubbo.common.URL url = newer.getUrl();
    return url == null ? null : new URL(url);
  }

  public @Nullable Invocation getInvocation() {
    org.apache.dubbo.rpc.Invocation invocation = newer.getInvocation();
    return invocation == null ? null : new OlderInvocation(invocation);
  }

  public boolean isProviderSide() {
    return newer.isProviderSide();
  }

  public boolean isConsumerSide() {
    return newer.isConsumerSide();
  }

  public @Nullable String getMethodName() {
    return newer.getMethodName();
  }

  public @Nullable String getRemoteHost() {
    return newer.getRemoteHost();
  }

  public @Nullable String getRemoteHostName() {
    return newer.getRemoteHostName();
  }

  public String getRemoteAddressString() {
    return newer.getRemoteAddressString();
  }

  public String getLocalHost() {
    return newer.getLocalHost();
  }

  public String getLocalHostName() {
    return newer.getLocalHostName();
  }

  public String getLocalAddressString() {
    return newer.getLocalAddressString();
  }

  public int getRemotePort() {
    return newer.getRemotePort();
  }

  public int getLocalPort() {
    return newer.getLocalPort();
  }

  public @Nullable InetSocketAddress getRemoteAddress() {
    return newer.getRemoteAddress();
  }

  public @Nullable InetSocketAddress getLocalAddress() {
    return newer.getLocalAddress();
  }

  public Class<?> @Nullable [] getParameterTypes() {
    return newer.getParameterTypes();
  }

  public @Nullable Object @Nullable [] getArguments() {
    return newer.getArguments();
  }

  public <T> @Nullable Future<T> getFuture() {
    return newer.getFuture();
  }

  public Map<String, String> getAttachments() {
    return newer.getAttachments();
  }

  public void clearAttachments() {
    newer.clearAttachments();
  }

  public Map<String, Object> get() {
    return newer.get();
  }

  public @Nullable Object get(String key) {
    return newer.get(key);
  }

  public RpcContext set(String key, @Nullable Object value) {
    newer.set(key, value);
    return this;
  }

  public RpcContext remove(String key) {
    newer.remove(key);
    return this;
  }

  public @Nullable String getAttachment(String key) {
    return newer.getAttachment(key);
  }

  public RpcContext setAttachment(String key, @Nullable String value) {
    newer.setAttachment(key, value);
    return this;
  }

  public RpcContext removeAttachment(String key) {
    newer.removeAttachment(key);
    return this;
  }

  public RpcContext setAttachments(@Nullable Map<String, String> replacement) {
    newer.setAttachments(replacement);
    return this;
  }

  public <T> Future<T> asyncCall(Callable<T> code) {
    return newer.asyncCall(code);
  }

  public void asyncCall(Runnable code) {
    newer.asyncCall(code);
  }
}
