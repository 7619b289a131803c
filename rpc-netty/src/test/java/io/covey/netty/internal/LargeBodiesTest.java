package io.covey.netty.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.Result;
import java.util.ArrayList;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Large bodies use each other's arrays, and must never see each other's bytes. */
class LargeBodiesTest extends Wire {
  @Test
  void valuesStayIntactWhileLaterCallsReuseTheirArrays() {
    var shop = serve(Wire::echo);
    var random = new Random(1);
    var sent = new ArrayList<byte[]>();
    var replies = new ArrayList<CompletableFuture<Result>>();
    for (int i = 0; i < 200; i++) {
      byte[] bytes = new byte[60_000 + random.nextInt(140_000)];
      random.nextBytes(bytes);
      sent.add(bytes);
      replies.add(shop.invokeAsync(call("$echo", (Object) bytes)));
      get(replies.get(Math.max(0, i - 8)));
    }
    for (int i = 0; i < sent.size(); i++) {
      assertThat(get(replies.get(i)).getValue()).isEqualTo(sent.get(i));
    }
  }

  @Test
  void retrySendsTheSameBytesAfterOtherCalls() {
    var shop = serve(Wire::echo);
    var first = call("$echo", "a".repeat(100_000));
    shop.invoke(first);
    shop.invoke(call("$echo", "b".repeat(100_000)));
    assertThat(shop.invoke(first).getValue()).isEqualTo("a".repeat(100_000));
  }
}
