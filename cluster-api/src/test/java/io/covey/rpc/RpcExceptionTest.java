package io.covey.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class RpcExceptionTest {
  private final Attempt attempt =
      new Attempt("host:1", new RpcException(7, "full\nforged"), Duration.ofMillis(12));

  @ParameterizedTest
  @CsvSource({
    "0, OUTCOME_UNKNOWN, false",
    "1, OUTCOME_UNKNOWN, false",
    "2, OUTCOME_UNKNOWN, false",
    "3, FUTILE, false",
    "4, NOT_SENT, true",
    "5, FUTILE, false",
    "6, NOT_SENT, true",
    "7, REFUSED, true",
    "8, FUTILE, false",
    "11, FUTILE, false",
    "12, FUTILE, false",
    "13, FUTILE, false",
    "99, OUTCOME_UNKNOWN, false"
  })
  void dubbosCodeImpliesHowFarTheCallGot(int code, FailureKind kind, boolean didNotRun) {
    assertThat(new RpcException(code, "failed").getKind()).isEqualTo(kind);
    assertThat(kind.didNotRun()).isEqualTo(didNotRun);
  }

  @Test
  void fromLooksBehindTheWrappersOfFutures() {
    var timeout = new RpcException(RpcException.TIMEOUT_EXCEPTION, "late");
    var other = new IOException("broken");

    assertThat(RpcException.from(new CompletionException(new ExecutionException(timeout))))
        .isSameAs(timeout);
    assertThat(RpcException.from(new CompletionException(other)))
        .hasMessageContaining("broken")
        .cause()
        .isSameAs(other);
  }

  @Test
  void attemptReadsAsOneLine() {
    assertThat(attempt).hasToString("host:1: refused after 12 ms: full forged");
  }

  @Test
  void keepsItsOwnCopyOfTheAttempts() {
    var attempts = new ArrayList<>(List.of(attempt));
    var failure = new RpcException(1, FailureKind.NOT_SENT, "failed", null, attempts);

    attempts.clear();

    assertThat(failure.getAttempts()).containsExactly(attempt).isUnmodifiable();
  }

  @Test
  void survivesSerializationWithoutItsAttempts() throws Exception {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(new RpcException(1, FailureKind.NOT_SENT, "failed", null, List.of(attempt)));
    }

    var copy =
        (RpcException)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

    assertThat(copy.isNetwork()).isTrue();
    assertThat(copy.getKind()).isEqualTo(FailureKind.NOT_SENT);
    assertThat(copy.getAttempts()).isEmpty();
  }
}
