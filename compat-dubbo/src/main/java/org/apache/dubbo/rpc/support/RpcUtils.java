package org.apache.dubbo.rpc.support;

import io.covey.compat.internal.call.BridgedInvocation;
import io.covey.internal.call.GenericCall;
import io.covey.internal.call.MethodDescriptor;
import java.util.Arrays;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.utils.ReflectUtils;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.InvokeMode;
import org.apache.dubbo.rpc.RpcInvocation;
import org.jspecify.annotations.Nullable;

/** Reads an invocation. A generic call counts as a call of the method that it names. */
public class RpcUtils {
  private RpcUtils() {}

  public static String getMethodName(Invocation invocation) {
    return isGeneric(invocation) && invocation.getArguments()[0] instanceof String real
        ? real
        : invocation.getMethodName();
  }

  public static @Nullable Object[] getArguments(Invocation invocation) {
    return isGeneric(invocation)
        ? GenericCall.valuesOf(invocation.getArguments())
        : invocation.getArguments();
  }

  /** For a generic call, the classes that it names must be there. */
  public static Class<?>[] getParameterTypes(Invocation invocation) {
    return isGeneric(invocation) && invocation.getArguments()[1] instanceof String[] names
        ? Arrays.stream(names).map(ReflectUtils::forName).toArray(Class<?>[]::new)
        : invocation.getParameterTypes();
  }

  private static boolean isGeneric(Invocation invocation) {
    return invocation.getMethodName().startsWith("$invoke")
        && invocation.getArguments().length == 3;
  }

  /** The declared return type; null for a generic call, an echo and {@code void}. */
  public static @Nullable Class<?> getReturnType(Invocation invocation) {
    return BridgedInvocation.methodOf(invocation)
        .filter(
            method ->
                !method.name().startsWith("$") && method.reflected().getReturnType() != void.class)
        .map(method -> method.reflected().getReturnType())
        .orElse(null);
  }

  public static boolean isReturnTypeFuture(Invocation invocation) {
    return BridgedInvocation.methodOf(invocation)
        .map(MethodDescriptor::returnsFuture)
        .orElse(false);
  }

  /** Whether {@code async} is on, for this call or its method. */
  public static boolean isAsync(URL url, Invocation invocation) {
    return "true".equals(invocation.getAttachment("async"))
        || url.getMethodParameter(getMethodName(invocation), "async", false);
  }

  public static boolean isOneway(URL url, Invocation invocation) {
    return "false".equals(invocation.getAttachment("return"))
        || !url.getMethodParameter(getMethodName(invocation), "return", true);
  }

  public static InvokeMode getInvokeMode(URL url, Invocation invocation) {
    InvokeMode known = invocation instanceof RpcInvocation own ? own.getInvokeMode() : null;
    if (known != null) {
      return known;
    } else if (isReturnTypeFuture(invocation)) {
      return InvokeMode.FUTURE;
    }
    return isAsync(url, invocation) ? InvokeMode.ASYNC : InvokeMode.SYNC;
  }
}
