package io.covey.compat.internal.call;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Those of some attachments that are text. Changes write through. */
public final class TextAttachments extends WritingThrough<String> {
  private final Map<String, Object> all;

  public TextAttachments(Map<String, Object> all) {
    this.all = all;
  }

  @Override
  Map<String, String> snapshot() {
    var texts = new HashMap<String, String>();
    all.forEach(
        (key, value) -> {
          if (value instanceof String text) {
            texts.put(key, text);
          }
        });
    return texts;
  }

  @Override
  public @Nullable String get(Object key) {
    return all.get(key) instanceof String text ? text : null;
  }

  @Override
  void write(String key, @Nullable String value) {
    all.compute(key, (same, before) -> value);
  }
}
