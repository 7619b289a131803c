package io.covey.netty.internal;

import static io.covey.netty.internal.CappedProvider.request;
import static io.covey.netty.internal.Peer.hessian;
import static io.covey.netty.internal.Peer.hex;
import static io.covey.netty.internal.Peer.join;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Bodies past each limit, sent to a provider in a JVM that ends if its 96 MiB run out. */
class SmallHeapTest {
  private static CappedProvider provider;
  private static Peer peer;

  @BeforeAll
  static void start() throws IOException {
    provider = new CappedProvider("", "-Xmx96m");
    peer = provider.dial();
  }

  @AfterAll
  static void stop() throws IOException {
    provider.close();
    peer.close();
  }

  /** A unit of hex many times over, between two others. */
  private static Callable<byte[]> repeated(String before, String unit, int times, String after) {
    return () -> join(join(hex(before), hex(unit.repeat(times))), hex(after));
  }

  /** Sixty lists that each hold the next twice, after so many other objects. */
  private static String doubling(int earlierObjects) {
    var lists = new StringBuilder("7a".repeat(60) + "78");
    for (int i = 60; i > 0; i--) {
      lists.append("51c8%02x".formatted(earlierObjects + i));
    }
    return lists.toString();
  }

  private static byte[] collidingLists() throws IOException {
    var set = new StringBuilder("55" + HexFormat.of().formatHex(hessian("java.util.HashSet")));
    for (int i = 0; i < 50_000; i++) {
      set.append("7a49%08x49%08x".formatted(i, -31 * i));
    }
    return hex(set + "5a4e");
  }

  static Stream<Arguments> bodies() throws IOException {
    String set = "71" + HexFormat.of().formatHex(hessian("java.util.HashSet"));
    String many = "too many values";
    String steps = "20000000 steps";
    return Stream.of(
        Arguments.of("payload", "more than payload=8388608", repeated("", "4e", 9_000_000, "")),
        Arguments.of("nesting", "the limit is 500", repeated("", "79", 1_000_000, "")),
        Arguments.of("length", "more than the body holds", repeated("58497ffffff0", "", 0, "")),
        Arguments.of("empty lists", many, repeated("57", "78", 8_000_000, "5a4e")),
        Arguments.of("empty maps", many, repeated("57", "485a", 4_000_000, "5a4e")),
        Arguments.of("empty strings", many, repeated("57", "00", 8_000_000, "5a4e")),
        Arguments.of("doubles", many, repeated("57", "5b", 8_000_000, "5a4e")),
        Arguments.of("classes", many, repeated("", "430090", 2_500_000, "4e4e")),
        Arguments.of("fields", many, repeated("430049007a1200", "00", 8_000_000, "4e4e")),
        Arguments.of("attachments", many, repeated("4e48", "014190", 2_500_000, "5a")),
        Arguments.of("shared member", steps, repeated(set, doubling(1), 1, "4e")),
        Arguments.of("shared key", steps, repeated("48", doubling(1), 1, "4e5a4e")),
        Arguments.of("shared attachment", steps, repeated("4e48035f544f", doubling(1), 1, "5a")),
        Arguments.of("collisions", steps, (Callable<byte[]>) SmallHeapTest::collidingLists));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("bodies")
  void bodyPastALimitCostsOnlyItsCall(String name, String reason, Callable<byte[]> rest)
      throws Exception {
    Peer.Message refusal = peer.ask(request(rest.call()));
    assertThat(refusal.text()).as(name).contains(reason);
    assertThat(refusal.status()).as("the status that is not retried").isEqualTo(40);
    assertThat(peer.ask(request(hex("4e4e"))).values(2)).containsExactly(4, "served");
  }

  @Test
  void largeAndSharedValuesThatDoNoHarmAreServed() throws IOException {
    var texts = new ArrayList<>(IntStream.range(0, 200_000).mapToObj(i -> "item " + i).toList());
    for (byte[] rest :
        List.of(
            hessian(texts, null),
            hessian(new byte[8_000_000], null),
            hessian(new long[1_000_000], null),
            hex(doubling(0) + "4e"))) {
      assertThat(peer.ask(request(rest)).values(2)).containsExactly(4, "served");
    }
  }
}
