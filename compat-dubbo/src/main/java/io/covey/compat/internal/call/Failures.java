package io.covey.compat.internal.call;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.service.GenericException;
import org.jspecify.annotations.Nullable;

/** Takes exceptions from one API to the other. */
public final class Failures {
  private static final String OLD_EXCEPTION = "com/alibaba/dubbo/rpc/RpcException";

  private static final ClassValue<Boolean> NAMES_THE_OLD_EXCEPTION =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          if (type.getClassLoader() == null
              || type.getName()
                  .matches("(io\\.covey\\.compat\\.internal|com\\.alibaba\\.dubbo)\\..*")) {
            return false;
          }
          try (InputStream in =
              type.getResourceAsStream('/' + type.getName().replace('.', '/') + ".class")) {
            return in != null
                && new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
                    .contains(OLD_EXCEPTION);
          } catch (IOException unreadable) {
            return false;
          }
        }
      };

  private Failures() {}

  /** Covey's exceptions as Dubbo's, and any other as it is. */
  public static Throwable forCaller(Throwable thrown) {
    if (thrown instanceof io.covey.rpc.GenericException told) {
      var same =
          new com.alibaba.dubbo.rpc.service.GenericException(
              told.getMessage(),
              told.getCause(),
              told.getExceptionClass(),
              told.getExceptionMessage());
      same.setStackTrace(told.getStackTrace());
      return same;
    }
    return thrown.getClass() == io.covey.rpc.RpcException.class
        ? toDubbo((io.covey.rpc.RpcException) thrown)
        : thrown;
  }

  /**
   * Dubbo 2.6 threw the class in {@code com.alibaba}, and later releases throw its superclass. So
   * the former is chosen only if some code on the stack was compiled to catch it.
   */
  public static RpcException toDubbo(io.covey.rpc.RpcException failure) {
    if (failure instanceof RpcException already) {
      return already;
    }
    boolean old =
        StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
            .walk(
                frames ->
                    frames.anyMatch(
                        frame -> NAMES_THE_OLD_EXCEPTION.get(frame.getDeclaringClass())));
    Throwable cause = causeOf(failure);
    RpcException same =
        old
            ? new com.alibaba.dubbo.rpc.RpcException(failure.getCode(), failure.getMessage(), cause)
            : new RpcException(failure.getCode(), failure.getMessage(), cause);
    same.standFor(failure);
    return same;
  }

  /**
   * As on Dubbo, what a filter or the network threw. The layers between are told in the message.
   */
  private static @Nullable Throwable causeOf(io.covey.rpc.RpcException failure) {
    Throwable cause = failure.getCause();
    while (cause != null
        && cause.getClass() == io.covey.rpc.RpcException.class
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    return cause;
  }

  static io.covey.rpc.GenericException toCovey(GenericException told) {
    var same =
        new io.covey.rpc.GenericException(
            Objects.toString(told.getExceptionClass(), told.getClass().getName()),
            told.getExceptionMessage());
    same.setStackTrace(told.getStackTrace());
    same.initCause(told.getCause());
    return same;
  }
}
