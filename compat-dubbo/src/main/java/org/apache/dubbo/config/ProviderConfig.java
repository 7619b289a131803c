package org.apache.dubbo.config;

import org.jspecify.annotations.Nullable;

/** What {@code <dubbo:provider>} says, as an object. */
public class ProviderConfig extends AbstractServiceConfig {

  public @Nullable String getHost() {
    return text("host");
  }

  public void setHost(@Nullable String host) {
    set("host", host);
  }

  public @Nullable Integer getPort() {
    return number("port");
  }

  public void setPort(@Nullable Integer port) {
    set("port", port);
  }

  public @Nullable Integer getThreads() {
    return number("threads");
  }

  public void setThreads(@Nullable Integer threads) {
    set("threads", threads);
  }

  public @Nullable Integer getIothreads() {
    return number("iothreads");
  }

  public void setIothreads(@Nullable Integer iothreads) {
    set("iothreads", iothreads);
  }

  public @Nullable Integer getQueues() {
    return number("queues");
  }

  public void setQueues(@Nullable Integer queues) {
    set("queues", queues);
  }

  public @Nullable Integer getAccepts() {
    return number("accepts");
  }

  public void setAccepts(@Nullable Integer accepts) {
    set("accepts", accepts);
  }

  public @Nullable Integer getPayload() {
    return number("payload");
  }

  public void setPayload(@Nullable Integer payload) {
    set("payload", payload);
  }

  public @Nullable String getThreadpool() {
    return text("threadpool");
  }

  public void setThreadpool(@Nullable String threadpool) {
    set("threadpool", threadpool);
  }

  public @Nullable String getDispatcher() {
    return text("dispatcher");
  }

  public void setDispatcher(@Nullable String dispatcher) {
    set("dispatcher", dispatcher);
  }

  public @Nullable String getServer() {
    return text("server");
  }

  public void setServer(@Nullable String server) {
    set("server", server);
  }

  public @Nullable String getContextpath() {
    return text("contextpath");
  }

  public void setContextpath(@Nullable String contextpath) {
    set("contextpath", contextpath);
  }
}
