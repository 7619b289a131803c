package io.covey.netty.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.internal.call.MethodDescriptor;
import io.covey.netty.elsewhere.Undeclared;
import io.covey.netty.internal.Shop.SoldOut;
import io.covey.netty.internal.Shop.Stranger;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.hessian.ServiceCodec;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class BusinessExceptionTest extends Wire {
  private static final String UNDECLARED = Undeclared.class.getName();

  private Throwable seenByCovey(Throwable thrown) {
    return serve(call -> Result.ofException(thrown)).invoke(call("run")).getException();
  }

  private Throwable seenByOthers(Throwable thrown) throws IOException {
    var peer = closing(Peer.dial(serve(call -> Result.ofException(thrown)).getUrl().getPort()));
    var reply = peer.ask(Peer.hessian("2.0.2", SHOP.name(), "0.0.0", "run", "", null)).values(2);
    assertThat(reply.get(0)).isEqualTo(3);
    return (Throwable) reply.get(1);
  }

  private Throwable sentByOthers(Throwable thrown) throws IOException {
    var listener = closing(Peer.listen(0));
    var reply = refer(listener.getLocalPort(), "").invokeAsync(call("run"));
    closing(Peer.accept(listener))
        .answer(20, Peer.hessian(3, thrown, new HashMap<>(Map.of("k", 1))));
    assertThat(get(reply).getAttachments()).isEqualTo(Map.of("k", 1));
    return get(reply).getException();
  }

  @Test
  void declaredExceptionKeepsTypeFieldsCauseAndTrace() {
    var thrown = new SoldOut("tea", new java.io.FileNotFoundException("stock.db"));
    Throwable seen = seenByCovey(thrown);
    assertThat(seen).isInstanceOf(SoldOut.class).hasMessage("no tea").hasCause(thrown.getCause());
    assertThat(((SoldOut) seen).item).isEqualTo("tea");
    assertThat(seen.getStackTrace()).isEqualTo(thrown.getStackTrace());
  }

  @Test
  void jdkExceptionsArriveAsThemselves() {
    for (Throwable thrown :
        List.of(
            new IllegalStateException("a"),
            new UnsupportedOperationException("b"),
            new UncheckedIOException(new IOException("c")),
            new java.sql.SQLException("d"),
            new AssertionError("e"))) {
      assertThat(seenByCovey(thrown)).hasSameClassAs(thrown).hasMessage(thrown.getMessage());
    }
  }

  @Test
  void undeclaredExceptionSurvivesIfTheConsumerAllowsIt() {
    consumer = protocol("serialize.allow=io.covey.netty.");
    Throwable seen = seenByCovey(new Undeclared("oops", null));
    assertThat(((Undeclared) seen).culprit).isEqualTo(new Undeclared.Culprit("Eve"));
  }

  @Test
  void exceptionFromTheInterfacesPackageNeedsNoSetting() throws IOException {
    var thrown = new Shop.Closed();
    for (Throwable seen :
        List.of(seenByCovey(thrown), sentByOthers(thrown), seenByOthers(thrown))) {
      assertThat(((Shop.Closed) seen).by).isEqualTo(new Stranger("Eve"));
    }
  }

  @Test
  void refusedExceptionBecomesAStandInWithItsNameTraceAndCause() throws IOException {
    var thrown = new Undeclared("oops", new IOException("disk"));
    for (Throwable seen : List.of(seenByCovey(thrown), sentByOthers(thrown))) {
      assertThat(seen)
          .isExactlyInstanceOf(RuntimeException.class)
          .hasMessage(UNDECLARED + ": oops")
          .hasCause(thrown.getCause())
          .hasStackTraceContaining("serialize.allow");
      assertThat(seen.getStackTrace()).isEqualTo(thrown.getStackTrace());
    }
  }

  @Test
  void refusedCauseDoesNotCostTheDeclaredType() throws IOException {
    var thrown = new SoldOut("tea", new Undeclared("oops", null));
    for (Throwable seen :
        List.of(seenByCovey(thrown), sentByOthers(thrown), seenByOthers(thrown))) {
      assertThat(seen).isInstanceOf(SoldOut.class);
      assertThat(seen.getCause()).hasMessage(UNDECLARED + ": oops").hasNoCause();
    }
  }

  @Test
  void exceptionWithAnUnusableFieldIsStillAnException() throws IOException {
    var thrown = new SoldOut("tea", null);
    thrown.detail = new Stranger("Eve");
    assertThat(sentByOthers(thrown)).hasMessageEndingWith("SoldOut: no tea");
    assertThat(seenByCovey(thrown)).hasMessageEndingWith("SoldOut: no tea");
    thrown.detail = Optional.of("not Serializable");
    assertThat(seenByCovey(thrown)).hasMessageEndingWith("SoldOut: no tea");
  }

  @Test
  void circularCausesEnd() throws IOException {
    var first = new UnsupportedOperationException("first");
    first.initCause(new Undeclared("second", first));
    assertThat(seenByCovey(first).getCause()).hasMessageContaining("second");
    assertThat(seenByOthers(first).getCause()).hasMessageContaining("second");
  }

  @Test
  void rpcExceptionOfAServiceIsAResultForEveryCaller() throws IOException {
    var thrown = new RpcException(RpcException.TIMEOUT_EXCEPTION, "nested call was late");
    var seen = (RpcException) seenByCovey(thrown);
    assertThat(seen.isTimeout()).isTrue();
    assertThat(seen).hasMessage("nested call was late");
    assertThat(seenByOthers(thrown))
        .isExactlyInstanceOf(RuntimeException.class)
        .hasMessage("io.covey.rpc.RpcException: nested call was late");
  }

  @Test
  void otherCallersGetOnlyClassesThatDubboAccepts() throws IOException {
    assertThat(seenByOthers(new IllegalArgumentException("a")))
        .isExactlyInstanceOf(IllegalArgumentException.class);
    assertThat(seenByOthers(new UnsupportedOperationException("b")))
        .isExactlyInstanceOf(RuntimeException.class)
        .hasMessage("java.lang.UnsupportedOperationException: b");
    provider = protocol("serialize.check.status=WARN");
    assertThat(seenByOthers(new Undeclared("c", null))).isExactlyInstanceOf(Undeclared.class);
  }

  @Test
  void theOriginalThatRelease010AttachedIsRestored() throws IOException {
    try (var reply = getClass().getResourceAsStream("/written-by-0.1.0/exception-reply.bin")) {
      var codec = (ServiceCodec) consumer.codec(SHOP);
      Throwable seen =
          codec
              .replies()
              .decode(MethodDescriptor.ECHO, Bytes.of(reply.readAllBytes()))
              .getException();
      assertThat(seen)
          .isExactlyInstanceOf(NoSuchElementException.class)
          .hasMessage("no such order");
      assertThat(seen.getStackTrace())
          .containsExactly(new StackTraceElement("com.example.Orders", "find", "Orders.java", 7));
      assertThat(((SQLException) seen.getCause()).getErrorCode()).isEqualTo(1213);
    }
  }
}
