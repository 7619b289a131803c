package io.covey.compat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.covey.rpc.FailureKind;
import java.time.Duration;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.service.GenericException;
import org.apache.dubbo.rpc.service.GenericService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ExceptionsTest {
  @RegisterExtension final Desks desks = new Desks();

  /** Compiled for Dubbo 2.6. */
  private static final class OlderCaller {
    static String ask(Desk desk) {
      try {
        return desk.ask("x");
      } catch (com.alibaba.dubbo.rpc.RpcException e) {
        return "caught " + e.getCode();
      }
    }
  }

  private Desk nobody() {
    return desks.application("caller").reference(Desk.class).parameter("scope", "local").get();
  }

  @Test
  void codeThatCatchesTheOlderExceptionGetsIt() {
    assertThat(OlderCaller.ask(nobody())).isEqualTo("caught " + RpcException.FORBIDDEN_EXCEPTION);
  }

  @Test
  void aFutureFailsWithDubbosException() {
    assertThat(nobody().askLater("x"))
        .failsWithin(Duration.ofSeconds(30))
        .withThrowableThat()
        .withCauseExactlyInstanceOf(RpcException.class);
  }

  @Test
  void aFailureStillSaysHowFarEachAttemptGot() {
    desks.filter(
        (invoker, invocation) -> {
          throw new RpcException(RpcException.LIMIT_EXCEEDED_EXCEPTION, "full");
        });
    Desk desk =
        desks.reference(desks.serve(new Desk.Clerk("north"), "scripted")).cluster("failfast").get();

    RpcException failure = catchThrowableOfType(RpcException.class, () -> desk.ask("x"));

    assertThat(failure).isExactlyInstanceOf(RpcException.class).hasMessageContaining("full");
    assertThat(failure.getKind()).isEqualTo(FailureKind.REFUSED);
    assertThat(failure.getAttempts()).hasSize(1);
  }

  @Test
  void whatAFilterThrowsIsTheCause() {
    var refusal = new SecurityException("no");
    desks.filter(
        (invoker, invocation) -> {
          throw refusal;
        });
    Desk desk = desks.reference(desks.serve(new Desk.Clerk("north"))).filters("scripted").get();

    assertThatThrownBy(() -> desk.ask("x"))
        .isInstanceOf(RpcException.class)
        .cause()
        .isSameAs(refusal);
  }

  @Test
  void aServicesRpcExceptionKeepsItsCode() {
    var clerk =
        new Desk.Clerk(
            "north",
            question -> {
              throw new RpcException(RpcException.BIZ_EXCEPTION, "refused");
            });
    Desk desk = desks.reference(desks.serve(clerk)).get();

    assertThat(catchThrowableOfType(RpcException.class, () -> desk.ask("x")))
        .hasMessage("refused")
        .matches(RpcException::isBiz);
  }

  @Test
  void aGenericServicesExceptionReachesAGenericCaller() {
    GenericService service =
        (method, types, arguments) -> {
          throw new GenericException("com.example.Gone", "gone");
        };
    String address =
        desks
            .application("north")
            .genericService("com.example.Shop", service)
            .export()
            .urls()
            .get(0)
            .getAddress();
    var generic =
        (GenericService)
            desks
                .application("caller")
                .genericReference("com.example.Shop")
                .url("dubbo://" + address)
                .timeout(Duration.ofSeconds(30))
                .get();

    var told =
        catchThrowableOfType(GenericException.class, () -> generic.$invoke("find", null, null));

    assertThat(told.getExceptionClass() + ' ' + told.getExceptionMessage())
        .isEqualTo("com.example.Gone gone");
  }
}
