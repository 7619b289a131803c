package io.covey.rpc;

import static java.util.Objects.requireNonNull;

import io.covey.internal.Internal;
import io.covey.internal.call.Attachments;
import io.covey.internal.call.SocketAddresses;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the service method did: it returned a value or threw. Either way the call succeeded; a
 * failure is an {@link RpcException} in place of a result. Immutable.
 */
public final class Result {
  private static final Result EMPTY = new Result(null, null, Map.of(), null, 0);

  private final @Nullable Object value;
  private final @Nullable Throwable exception;
  private final Map<String, Object> attachments;
  private final @Nullable SocketAddresses answeredBy;
  private final int wireBytes;

  private Result(
      @Nullable Object value,
      @Nullable Throwable exception,
      Map<String, Object> attachments,
      @Nullable SocketAddresses answeredBy,
      int wireBytes) {
    this.wireBytes = wireBytes;
    this.answeredBy = answeredBy;
    this.value = value;
    this.exception = exception;
    this.attachments = attachments;
  }

  /** No value. The caller gets null, or zero or false for a primitive. */
  public static Result empty() {
    return EMPTY;
  }

  /** A value that the method returned. */
  public static Result of(@Nullable Object value) {
    return new Result(value, null, Map.of(), null, 0);
  }

  /** A business exception. */
  public static Result ofException(Throwable exception) {
    return new Result(null, requireNonNull(exception, "exception"), Map.of(), null, 0);
  }

  /** What the method returned; null if it threw or has no value. */
  public @Nullable Object getValue() {
    return value;
  }

  /** What the method threw, or null. */
  public @Nullable Throwable getException() {
    return exception;
  }

  /** Whether the method threw. */
  public boolean hasException() {
    return exception != null;
  }

  /** Returns the value or throws the business exception. */
  public @Nullable Object recreate() throws Throwable {
    if (exception != null) {
      throw exception;
    }
    return value;
  }

  /** What the provider sent along; unmodifiable. */
  public Map<String, Object> getAttachments() {
    return attachments;
  }

  /** The attachment as text. */
  public @Nullable String getAttachment(String key) {
    return Objects.toString(attachments.get(key), null);
  }

  /** A copy with these attachments laid over its own. */
  public Result withAttachments(Map<String, ?> more) {
    return more.isEmpty()
        ? this
        : new Result(value, exception, Attachments.merge(attachments, more), answeredBy, wireBytes);
  }

  /**
   * Not API. The provider that gave it, if it came over the wire.
   *
   * @hidden
   */
  @Internal
  public @Nullable SocketAddresses answeredBy() {
    return answeredBy;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Result from(SocketAddresses provider) {
    return new Result(value, exception, attachments, provider, wireBytes);
  }

  /**
   * Not API. The size of the reply that it came in, or 0.
   *
   * @hidden
   */
  @Internal
  public int wireBytes() {
    return wireBytes;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Result withWireBytes(int bytes) {
    return new Result(value, exception, attachments, answeredBy, bytes);
  }

  @Override
  public String toString() {
    return exception == null ? "Result[" + value + "]" : "Result[threw " + exception + "]";
  }
}
