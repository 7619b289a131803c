package io.covey.internal.call;

import java.util.Map;

/** Attachments that can change. Thread-safe: each change replaces an immutable map. */
public final class AttachmentStore {
  private volatile Map<String, Object> attachments;

  /** Takes over the map, which nobody may change afterwards. */
  public AttachmentStore(Map<String, Object> attachments) {
    this.attachments = attachments;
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
}
