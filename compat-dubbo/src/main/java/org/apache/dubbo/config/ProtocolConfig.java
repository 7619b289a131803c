package org.apache.dubbo.config;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code <dubbo:protocol>} says, as an object. */
public class ProtocolConfig extends AbstractConfig {
  private @Nullable Map<String, String> parameters;

  public ProtocolConfig() {}

  public ProtocolConfig(String name) {
    set("name", name);
  }

  public ProtocolConfig(String name, int port) {
    this(name);
    set("port", port);
  }

  public @Nullable String getName() {
    return text("name");
  }

  public void setName(@Nullable String name) {
    set("name", name);
  }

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

  public @Nullable Integer getCorethreads() {
    return number("corethreads");
  }

  public void setCorethreads(@Nullable Integer corethreads) {
    set("corethreads", corethreads);
  }

  public @Nullable Integer getHeartbeat() {
    return number("heartbeat");
  }

  public void setHeartbeat(@Nullable Integer heartbeat) {
    set("heartbeat", heartbeat);
  }

  public @Nullable Boolean isRegister() {
    return flag("register");
  }

  public void setRegister(@Nullable Boolean register) {
    set("register", register);
  }

  public @Nullable String getSerialization() {
    return text("serialization");
  }

  public void setSerialization(@Nullable String serialization) {
    set("serialization", serialization);
  }

  public @Nullable String getPreferSerialization() {
    return text("prefer-serialization");
  }

  public void setPreferSerialization(@Nullable String preferSerialization) {
    set("prefer-serialization", preferSerialization);
  }

  public @Nullable String getAccesslog() {
    return text("accesslog");
  }

  public void setAccesslog(@Nullable String accesslog) {
    set("accesslog", accesslog);
  }

  public @Nullable Boolean getSslEnabled() {
    return flag("ssl-enabled");
  }

  public void setSslEnabled(@Nullable Boolean sslEnabled) {
    set("ssl-enabled", sslEnabled);
  }

  public @Nullable Map<String, String> getParameters() {
    return parameters;
  }

  public void setParameters(@Nullable Map<String, String> parameters) {
    this.parameters = parameters;
  }
}
