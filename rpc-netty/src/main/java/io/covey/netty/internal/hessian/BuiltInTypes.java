package io.covey.netty.internal.hessian;

import com.alibaba.com.caucho.hessian.io.HessianHandle;
import io.covey.internal.bridge.Bridge;
import io.covey.rpc.FailureKind;
import io.covey.rpc.GenericException;
import io.covey.rpc.RpcException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The classes that every service may use: the JDK's plain values, collections and exceptions. */
final class BuiltInTypes {
  static final String HESSIAN = "com.alibaba.com.caucho.hessian.io.";

  /** The name under which every Dubbo release sends a {@link GenericException}. */
  static final String GENERIC_EXCEPTION = "com.alibaba.dubbo.rpc.service.GenericException";

  private static final Set<String> GENERIC_EXCEPTIONS =
      Set.of(
          GENERIC_EXCEPTION,
          "org.apache.dubbo.rpc.service.GenericException",
          GenericException.class.getName());

  private static final Set<String> VALUES =
      Set.of(
          "java.io.Serializable",
          "java.lang.Boolean",
          "java.lang.CharSequence",
          "java.lang.Character",
          "java.lang.Class",
          "java.lang.Comparable",
          "java.lang.Enum",
          "java.lang.Object",
          "java.lang.StackTraceElement",
          "java.lang.String",
          "java.lang.StringBuffer",
          "java.lang.StringBuilder",
          "java.net.Inet4Address",
          "java.net.Inet6Address",
          "java.net.Inet6Address$Inet6AddressHolder",
          "java.net.InetAddress",
          "java.net.InetAddress$InetAddressHolder",
          "java.net.InetSocketAddress",
          "java.net.URI",
          "java.util.BitSet",
          "java.util.Currency",
          "java.util.Locale",
          "java.util.UUID",
          "java.util.concurrent.atomic.AtomicBoolean",
          "java.util.concurrent.atomic.AtomicIntegerArray",
          "java.util.concurrent.atomic.AtomicLongArray",
          "java.util.concurrent.atomic.AtomicReference",
          "java.util.concurrent.atomic.AtomicReferenceArray",
          "java.util.concurrent.atomic.LongAdder$SerializationProxy",
          HESSIAN + "EnumSetHandler");

  private static final List<Class<?>> FAMILIES =
      List.of(
          Number.class,
          Enum.class,
          Collection.class,
          Map.class,
          java.util.Date.class,
          java.util.Calendar.class,
          HessianHandle.class);

  private BuiltInTypes() {}

  /** The value or collection class of this name, if it is built in. */
  static @Nullable Class<?> value(String name) {
    Class<?> type = load(name);
    boolean builtIn =
        type != null
            && (VALUES.contains(name)
                || (name.startsWith("java.time.") && !name.endsWith(".Ser") && !isThrowable(type))
                || FAMILIES.stream().anyMatch(family -> family.isAssignableFrom(type)));
    return builtIn ? type : null;
  }

  /** The exception class of this name, if it is the JDK's, Covey's own or its bridge's. */
  static @Nullable Class<?> exception(String name) {
    if (name.equals(RpcException.class.getName())) {
      return RpcException.class;
    }
    if (GENERIC_EXCEPTIONS.contains(name)) {
      return GenericException.class;
    }
    Class<?> type = load(name);
    return type != null && name.startsWith("java.") && isThrowable(type)
        ? type
        : Bridge.installed().exception(name);
  }

  /**
   * Whether it is one of the JDK's formats, numbers or times, whose code touches nothing outside
   * the value.
   */
  static boolean isPlainValue(Class<?> type) {
    return type.getClassLoader() == null
        && type.getPackageName()
            .matches("java\\.(text|math|time.*|util|util\\.regex)|sun\\.util\\.calendar");
  }

  private static boolean isThrowable(Class<?> type) {
    return Throwable.class.isAssignableFrom(type);
  }

  private static @Nullable Class<?> load(String name) {
    if (name.equals(FailureKind.class.getName())) {
      return FailureKind.class;
    }
    boolean eligible =
        name.startsWith(HESSIAN)
            || (name.startsWith("java.")
                && Stream.of("java.awt.", "java.beans.", "java.rmi.").noneMatch(name::startsWith));
    if (!eligible) {
      return null;
    }
    try {
      // A class loader keeps a lock for each name that it is asked for, and a peer can invent any
      // number of names. So a name is first looked up as a resource.
      ClassLoader loader = HessianHandle.class.getClassLoader();
      return AllowList.exists(name, loader) ? Class.forName(name, false, loader) : null;
    } catch (ClassNotFoundException | LinkageError e) {
      return null;
    }
  }
}
