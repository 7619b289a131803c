package io.covey.rpc;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.AttachmentStore;
import io.covey.internal.call.Attachments;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One of the sets of attachments that {@link RpcContext} shows, and where its writes go. */
record AttachmentView(
    Supplier<Map<String, Object>> reader,
    Supplier<Map<String, Object>> writable,
    Consumer<Map<String, ?>> writer) {

  static AttachmentView of(AttachmentStore store) {
    return new AttachmentView(store::get, store::get, store::change);
  }

  static AttachmentView readOnly(Supplier<Map<String, Object>> reader) {
    return new AttachmentView(
        reader,
        reader,
        changes -> {
          throw new UnsupportedOperationException(
              "The attachments of a reply that was received cannot be changed");
        });
  }

  /** The same view, with the other attachments showing through where it has no value. */
  AttachmentView over(Supplier<Map<String, Object>> beneath) {
    return new AttachmentView(
        () -> Attachments.merge(beneath.get(), reader.get()), writable, writer);
  }

  void set(String key, @Nullable Object value) {
    writer.accept(Collections.singletonMap(requireNonNull(key, "key"), value));
  }

  void clear() {
    writer.accept(Attachments.difference(writable.get(), Map.of()));
  }

  /** The attachments as text. Changes to the map write through, as code for Dubbo 2 expects. */
  Map<String, String> asText() {
    return new TextMap(this);
  }

  private static final class TextMap extends AbstractMap<String, String> {
    private final AttachmentView view;

    TextMap(AttachmentView view) {
      this.view = view;
    }

    @Override
    public Set<Entry<String, String>> entrySet() {
      return view.reader.get().entrySet().stream()
          .map(entry -> Map.entry(entry.getKey(), entry.getValue().toString()))
          .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public @Nullable String get(Object key) {
      return Objects.toString(view.reader.get().get(key), null);
    }

    @Override
    public @Nullable String put(String key, @Nullable String value) {
      String before = get(key);
      view.set(key, value);
      return before;
    }

    @Override
    public @Nullable String remove(Object key) {
      return key instanceof String text ? put(text, null) : null;
    }

    @Override
    public void clear() {
      view.clear();
    }
  }
}
