package org.apache.dubbo.rpc.cluster.router;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a router leaves.
 *
 * @param <T> the type of the invokers
 */
public class RouterResult<T> {
  private final boolean goesOn;
  private final List<T> result;
  private final @Nullable String message;

  public RouterResult(List<T> result) {
    this(result, null);
  }

  public RouterResult(List<T> result, @Nullable String message) {
    this(true, result, message);
  }

  public RouterResult(boolean goesOn, List<T> result, @Nullable String message) {
    this.goesOn = goesOn;
    this.result = result;
    this.message = message;
  }

  /** Whether later routers run. */
  public boolean isNeedContinueRoute() {
    return goesOn;
  }

  public List<T> getResult() {
    return result;
  }

  public @Nullable String getMessage() {
    return message;
  }
}
