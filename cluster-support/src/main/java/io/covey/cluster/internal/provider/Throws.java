package io.covey.cluster.internal.provider;

import io.covey.cluster.internal.settings.HashKeys;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which answers count when providers are compared by the exceptions that they throw. */
public final class Throws {
  private static final Pattern UNSENT_EXCEPTION =
      Pattern.compile("answered 50: Failed to send response.*? exception=(?!null)([^:\\]\\s]+)");

  private Throws() {}

  /** Whether the result is an unchecked exception that the method's signature does not name. */
  static boolean isUndeclared(Result result, Invocation invocation) {
    Throwable thrown = result.getException();
    // A generic caller does not know what is declared.
    if (thrown == null || !isUnchecked(thrown.getClass()) || invocation.method().isGeneric()) {
      return false;
    }
    // "throws Exception" does not make a NullPointerException an answer.
    return Stream.of(invocation.method().reflected().getExceptionTypes())
        .noneMatch(declared -> isUnchecked(declared) && declared.isInstance(thrown));
  }

  /**
   * The class of an exception that the service threw and Dubbo then would not send, as it does with
   * one that is not on its allow-list. Declared ones are on it. Null for any other failure.
   */
  public static @Nullable String withheldClass(Throwable failure) {
    if (!(failure instanceof RpcException rpc) || rpc.getKind() != FailureKind.FUTILE) {
      return null;
    }
    Matcher found = UNSENT_EXCEPTION.matcher(String.valueOf(rpc.getMessage()));
    return found.find() ? found.group(1) : null;
  }

  private static boolean isUnchecked(Class<?> type) {
    return RuntimeException.class.isAssignableFrom(type) || Error.class.isAssignableFrom(type);
  }

  /**
   * Whether an answer can be compared with those of other providers. Under {@code sticky} one
   * provider gets all calls, good or bad. Under {@code consistenthash} it gets all for a key, so a
   * key counts only once in a while, however often it is asked for.
   */
  static boolean isFairSample(
      Invocation invocation, MethodSettings settings, Load load, long nowNanos) {
    if (settings.get(Settings.STICKY)) {
      return false;
    }
    return !settings.hashesArguments()
        || load.keys()
            .add(HashKeys.of(invocation, settings.get(Settings.HASH_ARGUMENTS)), nowNanos);
  }
}
