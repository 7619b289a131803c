package io.covey.bench.node;

import java.util.concurrent.CompletableFuture;

/** The service under test. Each echo answers with its argument. */
public interface Echo {
  String echo(String text);

  CompletableFuture<String> echoAsync(String text);

  Order echoOrder(Order order);

  Page page(int number);

  byte[] echoBytes(byte[] bytes);
}
