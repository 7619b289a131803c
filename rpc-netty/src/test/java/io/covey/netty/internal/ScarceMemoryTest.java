package io.covey.netty.internal;

import static io.covey.netty.internal.CappedProvider.request;
import static io.covey.netty.internal.Peer.hessian;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Large requests and replies, and consumers that do not read, in a JVM with little memory. */
@Tag("slow")
class ScarceMemoryTest extends Wire {
  private static final int LARGE = 3_000_000;

  @Test
  void everyRequestIsAnsweredWithNoDirectMemoryLeft() throws IOException {
    var capped =
        closing(
            new CappedProvider(
                "backlog.bytes=100000000", "-Xmx256m", "-XX:MaxDirectMemorySize=24m"));
    capped.useUpDirectMemory();
    Peer peer = closing(capped.dial());
    assertThat(peer.ask(request(hessian(new byte[LARGE], null))).values(2)).contains("served");
    for (int id = 0; id < 12; id++) {
      peer.send(0xc2, 0, id, request(hessian(LARGE, null)));
    }
    for (int id = 0; id < 12; id++) {
      assertThat((byte[]) peer.read().values(2).get(1)).hasSize(LARGE);
    }
    assertThat(capped.drains()).isTrue();
  }

  @Test
  void consumersThatDoNotReadShareOneBoundAndMakeWayForOthers() throws IOException {
    var capped = closing(new CappedProvider("", "-Xmx128m"));
    var deaf = new ArrayList<Peer>();
    for (int i = 0; i < 12; i++) {
      Peer peer = closing(capped.dial());
      deaf.add(peer);
      for (int id = 0; id < 2; id++) {
        peer.send(0xc2, 0, id, request(hessian(2 * LARGE, null)));
        assertThat(closing(capped.dial()).ask(request(hessian("small", null))).status())
            .isEqualTo(20);
        eventually(peer::hasInput);
      }
    }
    assertThat(deaf.get(11).read().text()).contains("the result was dropped", "backlog.bytes");

    Peer reading = closing(capped.dial());
    Awaitility.await()
        .atMost(Duration.ofMillis(PATIENT_MILLIS))
        .until(() -> reading.ask(request(hessian(LARGE, null))).status() == 20);
    for (Peer peer : deaf) {
      peer.close();
    }
    assertThat(capped.drains()).isTrue();
  }

  @Test
  void theLimitOnDecodedValuesCanBeRaised() throws IOException {
    var pairs =
        new ArrayList<>(
            IntStream.range(0, 200_000)
                .mapToObj(i -> new AbstractMap.SimpleEntry<>(i, "a"))
                .toList());
    byte[] body = request(hessian(pairs, null));
    String allow = "serialize.allow=java.util.AbstractMap";
    Peer strict = closing(closing(new CappedProvider(allow, "-Xmx64m")).dial());
    assertThat(strict.ask(body).text()).contains("too many values", "decoded.bytes=");
    Peer generous =
        closing(closing(new CappedProvider(allow + "&decoded.bytes=48000000", "-Xmx64m")).dial());
    assertThat(generous.ask(body).values(2)).contains("served");
  }
}
