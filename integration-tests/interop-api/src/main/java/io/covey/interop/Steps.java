package io.covey.interop;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a filter does to its framework's {@code RpcContext}, told in words so that Dubbo and Covey
 * can do the same. A call brings the steps in the attachments {@code consumer.steps} and {@code
 * provider.steps}, separated by semicolons. A view is {@code context}, {@code client} or {@code
 * server}.
 *
 * <ul>
 *   <li>{@code set VIEW KEY VALUE} and {@code remove VIEW KEY}
 *   <li>{@code copy VIEW KEY} sets {@code seen} to what it reads
 *   <li>{@code side} sets {@code seen} to the side that the context and the URL tell of
 *   <li>{@code relay KEY} sets {@code seen} to what a nested call's provider gets under the key
 * </ul>
 */
public interface Steps {
  /** Where nested calls go: the reference that this JVM made last. */
  AtomicReference<@Nullable Shop> NESTED = new AtomicReference<>();

  @Nullable String get(String view, String key);

  void set(String view, String key, String value);

  void remove(String view, String key);

  String side();

  /** Takes the ways to read the parameters of the invoker's URL, and the call's attachments. */
  default void take(
      Function<String, @Nullable String> url, Function<String, @Nullable String> attachments) {
    String steps = attachments.apply(url.apply("side") + ".steps");
    for (String step : steps == null ? List.<String>of() : List.of(steps.split("; ", -1))) {
      String[] words = step.split(" ", -1);
      switch (words[0]) {
        case "set" -> set(words[1], words[2], words[3]);
        case "remove" -> remove(words[1], words[2]);
        case "copy" -> saw(get(words[1], words[2]));
        case "side" -> saw(side() + ' ' + url.apply("side") + ' ' + url.apply("application"));
        case "relay" -> saw(requireNonNull(NESTED.get()).attachment(words[1]));
        default -> throw new IllegalArgumentException("Unknown step: " + step);
      }
    }
  }

  private void saw(@Nullable String value) {
    set("context", "seen", String.valueOf(value));
  }
}
