package io.covey.rpc;

import io.covey.internal.Internal;
import io.covey.internal.call.Futures;
import io.covey.internal.call.Refusal;
import io.covey.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call failed for a reason other than the service method throwing. The codes are Dubbo's; {@link
 * #getKind} adds how far the call got, and {@link #getAttempts} what was tried.
 */
public class RpcException extends RuntimeException {
  /** No other code fits. */
  public static final int UNKNOWN_EXCEPTION = 0;

  /** A connection could not be made, or broke. */
  public static final int NETWORK_EXCEPTION = 1;

  /** No answer came in time. */
  public static final int TIMEOUT_EXCEPTION = 2;

  /** The application refuses the call, and it is not to be retried. */
  public static final int BIZ_EXCEPTION = 3;

  /** The registry lists no provider. */
  public static final int FORBIDDEN_EXCEPTION = 4;

  /** A request or a reply could not be encoded or decoded. */
  public static final int SERIALIZATION_EXCEPTION = 5;

  /** Routing left no provider. */
  public static final int NO_INVOKER_AVAILABLE_AFTER_FILTER = 6;

  /** A limit on running or waiting calls was reached. */
  public static final int LIMIT_EXCEEDED_EXCEPTION = 7;

  /** The deadline was spent before the attempt. */
  public static final int TIMEOUT_TERMINATE = 8;

  /** A registry failed. */
  public static final int REGISTRY_EXCEPTION = 9;

  /** The provider has no such method. */
  public static final int METHOD_NOT_FOUND = 11;

  /** The arguments are not valid. */
  public static final int VALIDATION_EXCEPTION = 12;

  /** The caller may not make this call. */
  public static final int AUTHORIZATION_EXCEPTION = 13;

  private static final long serialVersionUID = 1;

  private int code;

  /** Null in the subclass that Dubbo reads, which knows no kinds. */
  private final @Nullable FailureKind kind;

  private final transient @Nullable List<Attempt> attempts;
  private transient @Nullable Refusal refusal;
  private transient @Nullable RpcException original;

  /** With code {@link #UNKNOWN_EXCEPTION}. */
  public RpcException(@Nullable String message) {
    this(UNKNOWN_EXCEPTION, message, null);
  }

  /** With code {@link #UNKNOWN_EXCEPTION}, and the cause as its message. */
  public RpcException(Throwable cause) {
    this(UNKNOWN_EXCEPTION, cause);
  }

  /** With code {@link #UNKNOWN_EXCEPTION}. */
  public RpcException(@Nullable String message, @Nullable Throwable cause) {
    this(UNKNOWN_EXCEPTION, message, cause);
  }

  /** Takes the kind from the code. */
  public RpcException(int code, @Nullable String message) {
    this(code, message, null);
  }

  /** Takes the kind from the code, and the cause as its message. */
  public RpcException(int code, Throwable cause) {
    this(code, Text.of(cause), cause);
  }

  /** Takes the kind from the code; when in doubt, the outcome is unknown. */
  public RpcException(int code, @Nullable String message, @Nullable Throwable cause) {
    this(code, kindOf(code), message, cause);
  }

  /** Says how far the attempt got, whatever the code. */
  public RpcException(
      int code, FailureKind kind, @Nullable String message, @Nullable Throwable cause) {
    this(code, kind, message, cause, List.of());
  }

  /** The failure of a whole call, made of these attempts. */
  public RpcException(
      int code,
      FailureKind kind,
      @Nullable String message,
      @Nullable Throwable cause,
      List<Attempt> attempts) {
    super(message, cause);
    this.code = code;
    this.kind = kind;
    this.attempts = List.copyOf(attempts);
  }

  /**
   * Not API. For Dubbo's exception of the same name.
   *
   * @hidden
   */
  @Internal
  protected RpcException(@Nullable String message, int code) {
    super(message);
    this.code = code;
    this.kind = null;
    this.attempts = null;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  protected final void replaceCode(int code) {
    this.code = code;
    this.original = null;
  }

  /**
   * Not API. Takes on the kind, the attempts and the stack trace of another failure.
   *
   * @hidden
   */
  @Internal
  public final void standFor(RpcException original) {
    this.original = original;
    this.refusal = original.refusal;
    setStackTrace(original.getStackTrace());
    Arrays.stream(original.getSuppressed()).forEach(this::addSuppressed);
  }

  /** The failure behind a future's wrappers, as an {@code RpcException} if it is not one yet. */
  public static RpcException from(Throwable failure) {
    Throwable cause = Futures.unwrap(failure);
    return cause instanceof RpcException rpc ? rpc : new RpcException(cause);
  }

  /**
   * Not API. The failure of an attempt that its provider turned away before running it.
   *
   * @hidden
   */
  @Internal
  public static RpcException refused(int code, FailureKind kind, String message, Refusal why) {
    var failure = new RpcException(code, kind, message, null);
    failure.refusal = why;
    return failure;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public final Refusal refusal() {
    return refusal == null ? Refusal.NONE : refusal;
  }

  private static FailureKind kindOf(int code) {
    return switch (code) {
      case FORBIDDEN_EXCEPTION, NO_INVOKER_AVAILABLE_AFTER_FILTER -> FailureKind.NOT_SENT;
      case LIMIT_EXCEEDED_EXCEPTION -> FailureKind.REFUSED;
      case BIZ_EXCEPTION,
          SERIALIZATION_EXCEPTION,
          TIMEOUT_TERMINATE,
          METHOD_NOT_FOUND,
          VALIDATION_EXCEPTION,
          AUTHORIZATION_EXCEPTION ->
          FailureKind.FUTILE;
      default -> FailureKind.OUTCOME_UNKNOWN;
    };
  }

  /** One of the constants of this class, or a code that an extension chose. */
  public int getCode() {
    return code;
  }

  /** How far it got. For a whole call, {@link FailureKind#didNotRun} speaks for every attempt. */
  public FailureKind getKind() {
    if (original != null) {
      return original.getKind();
    }
    return kind == null ? kindOf(code) : kind;
  }

  /** The failed attempts in the order they ended; empty if this is itself an attempt's failure. */
  public List<Attempt> getAttempts() {
    if (original != null) {
      return original.getAttempts();
    }
    return attempts == null ? List.of() : attempts;
  }

  /** Whether the code is {@link #BIZ_EXCEPTION}. */
  public boolean isBiz() {
    return code == BIZ_EXCEPTION;
  }

  /** Whether the code is {@link #NETWORK_EXCEPTION}. */
  public boolean isNetwork() {
    return code == NETWORK_EXCEPTION;
  }

  /** Whether the code is {@link #TIMEOUT_EXCEPTION}. */
  public boolean isTimeout() {
    return code == TIMEOUT_EXCEPTION;
  }

  /** Whether the code is {@link #FORBIDDEN_EXCEPTION}. */
  public boolean isForbidden() {
    return code == FORBIDDEN_EXCEPTION;
  }

  /** Whether the code is {@link #SERIALIZATION_EXCEPTION}. */
  public boolean isSerialization() {
    return code == SERIALIZATION_EXCEPTION;
  }

  /** Whether the code is {@link #NO_INVOKER_AVAILABLE_AFTER_FILTER}. */
  public boolean isNoInvokerAvailableAfterFilter() {
    return code == NO_INVOKER_AVAILABLE_AFTER_FILTER;
  }

  /** Whether the code is {@link #LIMIT_EXCEEDED_EXCEPTION}. */
  public boolean isLimitExceed() {
    return code == LIMIT_EXCEEDED_EXCEPTION;
  }
}
