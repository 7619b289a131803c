package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.JdkValues.parts;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.covey.netty.internal.hessian.JdkValues.Fields;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * {@code StringBuilder} and {@code StringBuffer}, which Dubbo sends as the JDK's private fields.
 */
final class TextBuilders {
  private static final int LATIN1 = 0;
  private static final int UTF16 = 1;

  private TextBuilders() {}

  @SuppressWarnings({"JdkObsolete", "UnnecessaryStringBuilder"}) // The application chose it.
  static CharSequence of(Class<?> type, String text) {
    return type == StringBuffer.class ? new StringBuffer(text) : new StringBuilder(text);
  }

  static Form formOf(Class<?> type) {
    return new Fields()
        .add("value", Object.class)
        .add("coder", int.class)
        .add("count", int.class)
        .form(
            type,
            type.getName(),
            builder -> split(builder.toString()),
            parts -> of(type, join(parts)));
  }

  /** A peer whose JVM compacts strings takes either coder for a builder. */
  private static @Nullable Object[] split(String text) {
    if (text.chars().allMatch(c -> c <= 0xff)) {
      return parts(text.getBytes(ISO_8859_1), LATIN1, text.length());
    }
    var bytes = ByteBuffer.allocate(2 * text.length()).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asCharBuffer().put(text);
    return parts(bytes.array(), UTF16, text.length());
  }

  private static String join(@Nullable Object[] parts) {
    String whole;
    if (parts[0] instanceof byte[] bytes) {
      whole =
          Objects.equals(parts[1], UTF16)
              ? ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asCharBuffer().toString()
              : new String(bytes, ISO_8859_1);
    } else {
      whole = (String) requireNonNull(parts[0], "value"); // The char[] of JDK 8.
    }
    return whole.substring(0, (int) requireNonNull(parts[2], "count"));
  }
}
