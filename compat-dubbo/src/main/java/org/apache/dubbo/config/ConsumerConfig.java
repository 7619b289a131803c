package org.apache.dubbo.config;

import org.jspecify.annotations.Nullable;

/** What {@code <dubbo:consumer>} says, as an object. */
public class ConsumerConfig extends AbstractReferenceConfig {

  public @Nullable String getThreadpool() {
    return text("threadpool");
  }

  public void setThreadpool(@Nullable String threadpool) {
    set("threadpool", threadpool);
  }

  public @Nullable Integer getCorethreads() {
    return number("corethreads");
  }

  public void setCorethreads(@Nullable Integer corethreads) {
    set("corethreads", corethreads);
  }

  public @Nullable Integer getThreads() {
    return number("threads");
  }

  public void setThreads(@Nullable Integer threads) {
    set("threads", threads);
  }

  public @Nullable Integer getQueues() {
    return number("queues");
  }

  public void setQueues(@Nullable Integer queues) {
    set("queues", queues);
  }

  public @Nullable Integer getShareconnections() {
    return number("shareconnections");
  }

  public void setShareconnections(@Nullable Integer shareconnections) {
    set("shareconnections", shareconnections);
  }
}
