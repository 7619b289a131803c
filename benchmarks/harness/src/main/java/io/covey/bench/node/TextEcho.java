package io.covey.bench.node;

import java.util.concurrent.CompletableFuture;

/** For a contender that is compared on the blocking echo alone. */
@FunctionalInterface
public interface TextEcho extends Echo {
  @Override
  default CompletableFuture<String> echoAsync(String text) {
    throw notCompared();
  }

  @Override
  default Order echoOrder(Order order) {
    throw notCompared();
  }

  @Override
  default Page page(int number) {
    throw notCompared();
  }

  @Override
  default byte[] echoBytes(byte[] bytes) {
    throw notCompared();
  }

  private static UnsupportedOperationException notCompared() {
    return new UnsupportedOperationException("Only the blocking echo is compared");
  }
}
