package io.covey.rpc;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A service that is called, or served, by method name and without its classes. Objects travel as
 * maps of their properties, with the class's name under the key {@code class}.
 *
 * <pre>{@code
 * GenericService shop = covey.genericReference("com.example.Shop").get();
 * Object order = shop.$invoke("find", new String[] {"long"}, new Object[] {7});
 * }</pre>
 *
 * <p>References are thread-safe. An implementation is called on many threads at once, and its
 * arguments array is never null.
 */
public interface GenericService {
  /**
   * Calls a method and waits for its result.
   *
   * @param parameterTypes names such as {@code int} or {@code java.lang.String[]}, one for each
   *     argument; may be null if the method is not overloaded
   * @param arguments null means none
   * @throws GenericException if the method threw
   * @throws RpcException if the call failed
   */
  @Nullable Object $invoke(
      String method, String @Nullable [] parameterTypes, @Nullable Object @Nullable [] arguments)
      throws GenericException;

  /**
   * Like {@link #$invoke}, but a reference does not wait. An exported implementation gets every
   * call through this method, so it can override it to answer later.
   */
  default CompletableFuture<@Nullable Object> $invokeAsync(
      String method, String @Nullable [] parameterTypes, @Nullable Object @Nullable [] arguments) {
    var outcome = new CompletableFuture<@Nullable Object>();
    try {
      outcome.complete($invoke(method, parameterTypes, arguments));
    } catch (RuntimeException e) {
      outcome.completeExceptionally(e);
    }
    return outcome;
  }
}
