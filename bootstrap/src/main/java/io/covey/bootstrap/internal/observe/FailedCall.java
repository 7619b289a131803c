package io.covey.bootstrap.internal.observe;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.SocketAddresses;
import io.covey.internal.text.Text;
import io.covey.rpc.Attempt;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call that failed or threw. It holds only short texts, and nothing of the arguments or
 * attachments.
 *
 * @param served whether this application was the provider
 */
public record FailedCall(
    long atMillis,
    boolean served,
    String service,
    String method,
    String outcome,
    String message,
    List<FailedAttempt> attempts) {
  private static final int MAX_ATTEMPTS = 10;

  /** One try on one provider. */
  public record FailedAttempt(String provider, String outcome, long millis, String message) {}

  static FailedCall of(
      boolean served,
      String service,
      Invocation call,
      @Nullable Result result,
      @Nullable Throwable failure,
      long tookNanos) {
    String outcome = Outcome.of(result, failure).label();
    String message;
    List<FailedAttempt> attempts;
    if (failure != null) {
      RpcException rpc = RpcException.from(failure);
      // The other lines of the message list the attempts.
      message = Text.printable(String.valueOf(rpc.getMessage()).lines().findFirst().orElse(""));
      attempts = rpc.getAttempts().stream().limit(MAX_ATTEMPTS).map(FailedCall::attempt).toList();
    } else {
      message = Text.printable(requireNonNull(result).getException());
      SocketAddresses provider = served ? null : result.answeredBy();
      attempts =
          provider == null
              ? List.of()
              : List.of(
                  new FailedAttempt(
                      provider.remote().getHostString() + ':' + provider.remote().getPort(),
                      "threw",
                      Duration.ofNanos(tookNanos).toMillis(),
                      ""));
    }
    return new FailedCall(
        System.currentTimeMillis(),
        served,
        service,
        Text.printable(call.getMethodName()),
        outcome,
        message,
        attempts);
  }

  private static FailedAttempt attempt(Attempt attempt) {
    RpcException failure = attempt.failure();
    return new FailedAttempt(
        Text.printable(attempt.address()),
        failure.getKind().words(),
        attempt.elapsed().toMillis(),
        Text.printable(failure.getMessage()));
  }
}
