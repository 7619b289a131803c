package io.covey.internal.call;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Attachments that can change. Thread-safe: each change replaces an immutable map. */
public final class AttachmentStore {
  private volatile Map<String, Object> attachments;

  /** When each was set, if anyone is going to ask. */
  @GuardedBy("this")
  private @Nullable Map<String, Long> setAtNanos;

  /** Takes over the map, which nobody may change afterwards. */
  public AttachmentStore(Map<String, Object> attachments) {
    this.attachments = attachments;
  }

  /** An empty store that supports {@link #takeSetSince}. */
  static AttachmentStore timed() {
    var store = new AttachmentStore(Map.of());
    synchronized (store) {
      store.setAtNanos = new HashMap<>();
    }
    return store;
  }

  /** The attachments as they are now, which must not be changed. */
  public Map<String, Object> get() {
    return attachments;
  }

  /** Lays the changes over the attachments; a null value removes a key. */
  public void change(Map<String, ?> changes) {
    if (!changes.isEmpty()) {
      synchronized (this) {
        attachments = Attachments.merge(attachments, changes);
        if (setAtNanos != null) {
          setAtNanos.keySet().retainAll(attachments.keySet());
          for (String key : changes.keySet()) {
            setAtNanos.put(key, System.nanoTime());
          }
        }
      }
    }
  }

  /** Removes all attachments, and returns them. */
  public Map<String, Object> take() {
    if (attachments.isEmpty()) {
      return Map.of();
    }
    synchronized (this) {
      Map<String, Object> taken = attachments;
      attachments = Map.of();
      return taken;
    }
  }

  /** Removes and returns those that were set after this time; all, if the store keeps no times. */
  synchronized Map<String, Object> takeSetSince(long nanos) {
    Map<String, Long> times = setAtNanos;
    if (times == null || attachments.isEmpty()) {
      return take();
    }
    var taken = new HashMap<String, Object>();
    var left = new HashMap<String, Object>();
    attachments.forEach(
        (key, value) ->
            (requireNonNull(times.get(key)) - nanos >= 0 ? taken : left).put(key, value));
    attachments = left;
    return taken;
  }
}
