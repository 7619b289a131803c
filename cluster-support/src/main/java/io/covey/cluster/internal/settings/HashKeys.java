package io.covey.cluster.internal.settings;

import io.covey.rpc.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code consistenthash} hashes. */
public final class HashKeys {
  private HashKeys() {}

  /** The arguments at these positions, joined as Dubbo joins them. */
  public static String of(Invocation invocation, List<Integer> positions) {
    @Nullable Object[] arguments = invocation.getArguments();
    var key = new StringBuilder();
    for (int position : positions) {
      if (position < arguments.length) {
        key.append(arguments[position]);
      }
    }
    return key.toString();
  }
}
