package org.apache.dubbo.config;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The settings of calls. */
public abstract class AbstractMethodConfig extends AbstractConfig {
  private @Nullable Map<String, String> parameters;

  public @Nullable Integer getTimeout() {
    return number("timeout");
  }

  public void setTimeout(@Nullable Integer timeout) {
    set("timeout", timeout);
  }

  public @Nullable Integer getRetries() {
    return number("retries");
  }

  public void setRetries(@Nullable Integer retries) {
    set("retries", retries);
  }

  public @Nullable String getLoadbalance() {
    return text("loadbalance");
  }

  public void setLoadbalance(@Nullable String loadbalance) {
    set("loadbalance", loadbalance);
  }

  public @Nullable Boolean isAsync() {
    return flag("async");
  }

  public void setAsync(@Nullable Boolean async) {
    set("async", async);
  }

  public @Nullable Integer getActives() {
    return number("actives");
  }

  public void setActives(@Nullable Integer actives) {
    set("actives", actives);
  }

  public @Nullable Boolean getSent() {
    return flag("sent");
  }

  public void setSent(@Nullable Boolean sent) {
    set("sent", sent);
  }

  public @Nullable Integer getForks() {
    return number("forks");
  }

  public void setForks(@Nullable Integer forks) {
    set("forks", forks);
  }

  public @Nullable String getMock() {
    return text("mock");
  }

  public void setMock(@Nullable String mock) {
    set("mock", mock);
  }

  public @Nullable String getMerger() {
    return text("merger");
  }

  public void setMerger(@Nullable String merger) {
    set("merger", merger);
  }

  public @Nullable String getCache() {
    return text("cache");
  }

  public void setCache(@Nullable String cache) {
    set("cache", cache);
  }

  public @Nullable String getValidation() {
    return text("validation");
  }

  public void setValidation(@Nullable String validation) {
    set("validation", validation);
  }

  public void setMock(@Nullable Object mock) {
    set("mock", mock);
  }

  public @Nullable Map<String, String> getParameters() {
    return parameters;
  }

  public void setParameters(@Nullable Map<String, String> parameters) {
    this.parameters = parameters;
  }
}
