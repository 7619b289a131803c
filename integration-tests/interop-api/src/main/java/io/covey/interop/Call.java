package io.covey.interop;

import java.io.Serializable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** A method call as a value, which can be sent to the JVM that is to make it. */
public record Call(
    Class<?> type,
    String method,
    List<Class<?>> parameterTypes,
    List<@Nullable Object> arguments,
    Map<String, String> attachments)
    implements Serializable {

  /** The call that a dynamic proxy was given. */
  public static Call of(
      Method method, @Nullable Object @Nullable [] arguments, Map<String, String> attachments) {
    return new Call(
        method.getDeclaringClass(),
        method.getName(),
        List.of(method.getParameterTypes()),
        arguments == null ? List.of() : Arrays.asList(arguments),
        Map.copyOf(attachments));
  }

  /** The same call of another interface's method. */
  public Call declaredBy(Class<?> other) {
    return new Call(other, method, parameterTypes, arguments, attachments);
  }

  /** Makes the call, and waits for the future if it returns one. The reply has no attachments. */
  public Peer.Reply applyTo(Object target) {
    try {
      Object value =
          type.getMethod(method, parameterTypes.toArray(Class<?>[]::new))
              .invoke(target, arguments.toArray());
      return new Peer.Reply(
          value instanceof CompletableFuture<?> future ? future.join() : value, null, Map.of());
    } catch (InvocationTargetException | CompletionException e) {
      return new Peer.Reply(null, e.getCause(), Map.of());
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(target + " cannot take " + this, e);
    }
  }
}
