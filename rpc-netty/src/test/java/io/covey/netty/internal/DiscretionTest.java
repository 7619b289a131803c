package io.covey.netty.internal;

import static io.covey.netty.internal.Peer.hessian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.covey.internal.protocol.Server;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** What must stay out of logs and errors: secrets, and a peer's line breaks. */
class DiscretionTest extends Wire {
  private static final String FORGED = "x\r\nWARN forged\u2028\u001b[2J";

  private final ListAppender<ILoggingEvent> log = new ListAppender<>();
  private final ch.qos.logback.classic.Logger covey =
      (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("io.covey");

  @BeforeEach
  void record() {
    log.start();
    covey.setLevel(Level.DEBUG);
    covey.addAppender(log);
  }

  @AfterEach
  void stopRecording() {
    covey.detachAppender(log);
    covey.setLevel(null);
  }

  private List<String> logged() {
    synchronized (log) {
      return log.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
    }
  }

  private static void assertHarmless(String text) {
    assertThat(text).doesNotContain("\n", "\r", "\u2028", "\u001b");
  }

  @Test
  void neitherTheRightTokenNorAWrongOneIsShown() {
    Server server = listen("");
    export(server, "?token=s3cret-right", Wire::echo);
    var shop = refer(server.port(), "?token=s3cret-wrong");

    assertThatThrownBy(() -> shop.invoke(call("hi", "")))
        .hasMessageContaining("Invalid token")
        .hasMessageNotContaining("s3cret");
    assertThat(shop.toString()).doesNotContain("s3cret");
    assertThat(String.join("\n", logged())).contains("Invalid token").doesNotContain("s3cret");
  }

  @Test
  void consumersTextCannotForgeALine() throws IOException {
    Server server = listen("");
    export(server, "", call -> Result.ofException(new IllegalStateException(FORGED)));
    Peer peer = closing(Peer.dial(server.port()));
    byte[] any = hessian("2.0.2", SHOP.name(), "", "any", "Ljava/lang/Object;");
    byte[] forgedClass = Peer.join(Peer.join(Peer.hex("43"), hessian(FORGED, 0)), Peer.hex("604e"));

    peer.ask(hessian("2.0.2", FORGED, FORGED, "hi", ""));
    peer.ask(hessian("2.0.2", SHOP.name(), "", FORGED, FORGED));
    peer.ask(Peer.join(any, hessian(null, new HashMap<>(Map.of("group", FORGED)))));
    peer.ask(Peer.join(any, forgedClass));
    peer.send(0x82, 0, 1, Peer.join(any, hessian(null, null)));

    eventually(() -> logged().stream().filter(line -> line.contains("forged")).count() == 5);
    logged().forEach(DiscretionTest::assertHarmless);
  }

  @Test
  void providersTextCannotForgeALineOrEchoTheToken() throws IOException {
    var listener = closing(Peer.listen(0));
    var reply = refer(listener.getLocalPort(), "?token=s3cret").invokeAsync(call("hi", ""));
    closing(Peer.accept(listener)).answer(70, hessian("got s3cret \u001b" + FORGED));

    String message = catchThrowableOfType(RpcException.class, () -> get(reply)).getMessage();
    assertThat(message).contains("got ***");
    assertHarmless(message);
  }
}
