package io.covey.internal.call;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.GenericService;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The real call inside the three arguments of a {@link GenericService} method. */
public final class GenericCall {
  /** The URL parameter and attachment that name the style of generic calls. */
  public static final String STYLE = "generic";

  /** Whether a URL is that of a generic reference or service. Maps are the only style. */
  public static final Setting<Boolean> GENERIC =
      Setting.flag(STYLE, false, "true or false; other styles of generic call are not supported");

  private static final Object[] NONE = {};

  private final String method;
  private final String @Nullable [] typeNames;
  private final @Nullable Object[] values;

  /** Throws {@link IllegalArgumentException} if the parts do not make a call. */
  public GenericCall(String method, String @Nullable [] typeNames, @Nullable Object[] values) {
    if (method.isBlank()) {
      throw new IllegalArgumentException("a generic call needs the name of a method");
    }
    if (typeNames != null && typeNames.length != values.length) {
      throw new IllegalArgumentException(
          "the generic call of %s has %d parameter types but %d arguments"
              .formatted(Text.printable(method), typeNames.length, values.length));
    }
    if (typeNames != null && Arrays.asList(typeNames).contains(null)) {
      throw new IllegalArgumentException(
          "the generic call of " + Text.printable(method) + " has null as a parameter type");
    }
    this.method = method;
    this.typeNames = typeNames;
    this.values = values;
  }

  public String method() {
    return method;
  }

  /** Null if the caller leaves the choice of overload to the provider. */
  public String @Nullable [] typeNames() {
    return typeNames;
  }

  public @Nullable Object[] values() {
    return values;
  }

  /** Unpacks the three arguments, and throws as the constructor does. */
  public static GenericCall of(@Nullable Object[] packed) {
    return new GenericCall(Objects.toString(packed[0], ""), (String[]) packed[1], valuesOf(packed));
  }

  /** The real arguments alone, whatever the other two are. */
  public static @Nullable Object[] valuesOf(@Nullable Object[] packed) {
    return packed[2] instanceof Object[] values ? values : NONE;
  }

  /** Whether a call's {@link #STYLE} attachment means maps. */
  public static boolean isSupported(Object style) {
    return Stream.of("true", "").anyMatch(style.toString()::equalsIgnoreCase);
  }

  /** Why a call of this style fails. */
  public static String refusal(Object style) {
    return "the attachment generic is \"%s\"; expected true, as other styles are not supported"
        .formatted(Text.printable(style));
  }

  /** The three arguments. */
  public @Nullable Object[] packed() {
    return new @Nullable Object[] {method, typeNames, values};
  }

  /** The same call with other arguments. */
  public GenericCall with(@Nullable Object[] others) {
    return new GenericCall(method, typeNames, others);
  }
}
