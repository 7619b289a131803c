package io.covey.interop;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One application of a fleet, whatever its framework and JVM. Settings have Dubbo's names, such as
 * {@code group} or {@code post.return}. With {@code generic=true} a service is a {@link
 * GenericShop}, and a reference takes {@code $invoke} and {@code $invokeAsync}.
 */
public interface Peer {
  /** Serves and registers a {@link ShopService} of this name, and returns its port. */
  int export(String name, Map<String, String> settings);

  /** Makes a reference to {@link Shop}, and returns its number. */
  int refer(Map<String, String> settings);

  /** Makes a call through the reference of that number, and waits for its outcome. */
  Reply call(int reference, Call call);

  /**
   * How a call ended.
   *
   * @param thrown what the service threw, or a {@link CallFailedException}
   */
  record Reply(@Nullable Object value, @Nullable Throwable thrown, Map<String, Object> attachments)
      implements Serializable {}

  /** Stands for either framework's {@code GenericException}. */
  final class ToldException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public ToldException(@Nullable String exceptionClass, @Nullable String exceptionMessage) {
      super(exceptionClass + ": " + exceptionMessage);
    }
  }

  /** Stands for either framework's {@code RpcException}, whose class the other side lacks. */
  final class CallFailedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public CallFailedException(int code, Throwable failure) {
      super("code " + code + ": " + failure.getMessage());
      setStackTrace(failure.getStackTrace());
    }
  }
}
