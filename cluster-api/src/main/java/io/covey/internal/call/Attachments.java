package io.covey.internal.call;

import io.covey.rpc.RpcContext;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Operations on attachment maps, which are never changed once shared. */
public final class Attachments {
  /** The tag of {@link RpcContext#withTag}. Dubbo too passes it on, not knowing the key. */
  public static final String SCOPED_TAG = "covey.tag";

  /** Keys that describe one hop, and so do not pass from a request to the calls made for it. */
  private static final Set<String> PER_HOP =
      Set.of(
          "path",
          "interface",
          "group",
          "version",
          "dubbo",
          "token",
          "timeout",
          "_TO",
          "retries",
          "async",
          "return",
          "id",
          "covey.call.id",
          "input",
          "generic",
          "remote.application",
          "dubbo.tag",
          "dubbo.force.tag");

  private Attachments() {}

  /** An unmodifiable map of the base with the changes laid over it; a null value removes a key. */
  public static Map<String, Object> merge(Map<String, Object> base, Map<String, ?> changes) {
    if (changes.isEmpty()) {
      return base;
    }
    var merged = new HashMap<String, Object>(base);
    merged.putAll(changes);
    merged.values().removeIf(Objects::isNull);
    return Collections.unmodifiableMap(merged);
  }

  /** The changes that {@link #merge} needs to turn one map into the other. */
  @SuppressWarnings("ReferenceEquality") // Maps and values are shared, and equals is foreign code.
  public static Map<String, ?> difference(Map<String, Object> before, Map<String, Object> after) {
    if (before == after) {
      return Map.of();
    }
    var changes = new HashMap<String, @Nullable Object>(after);
    before.forEach(
        (key, value) -> {
          if (after.get(key) == value) {
            changes.remove(key);
          } else {
            changes.put(key, after.get(key));
          }
        });
    return changes;
  }

  static Map<String, Object> forwardable(Map<String, Object> incoming) {
    var forwarded = new HashMap<>(incoming);
    forwarded.keySet().removeIf(PER_HOP::contains);
    return forwarded;
  }
}
