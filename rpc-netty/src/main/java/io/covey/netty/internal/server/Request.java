package io.covey.netty.internal.server;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.Arrival;
import io.covey.internal.call.Deadline;
import io.covey.internal.call.GenericCall;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.text.Text;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.generic.Overloads;
import io.covey.netty.internal.hessian.CodecException;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.hessian.HessianReader;
import io.covey.netty.internal.hessian.ReplyBody;
import io.covey.netty.internal.transport.ServiceKey;
import io.covey.netty.internal.transport.Status;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A decoded request, matched to its service and admitted by its token.
 *
 * @param generic whether the result goes back as a generic call's does
 * @param takesAttachments whether the caller's protocol version lets a reply carry attachments
 */
record Request(
    ServedService export,
    Arguments arguments,
    Map<String, Object> attachments,
    boolean generic,
    boolean takesAttachments) {
  private static final String TOKEN = "token";
  private static final Pattern VERSIONS_WITH_ATTACHMENTS =
      Pattern.compile("2\\.0\\.([2-9]|[1-9][0-9])");

  /** Decodes a body, or throws a {@link Rejection}. */
  static Request decode(Bytes body, Hessian hessian, ServedServices exports) {
    try {
      return hessian.read(body, in -> read(in, exports));
    } catch (Rejection e) {
      throw e;
    } catch (CodecException e) {
      throw new Rejection(Status.BAD_REQUEST, "cannot decode the request: " + e.getMessage());
    }
  }

  /** The service that a body names in its head; empty if that cannot be read. */
  static String serviceName(Bytes body, Hessian hessian) {
    return fromHead(body, hessian, (service, rest) -> service);
  }

  /**
   * The service, version and method that a body names, as one text; empty if they cannot be read.
   */
  static String methodKey(Bytes body, Hessian hessian) {
    return fromHead(
        body, hessian, (service, rest) -> service + ' ' + text(rest) + ' ' + calledMethod(rest));
  }

  /** A generic call names its method in its first argument. */
  private static String calledMethod(HessianReader in) throws IOException {
    String name = text(in);
    if (!name.equals(MethodDescriptor.INVOKE.name())
        && !name.equals(MethodDescriptor.INVOKE_ASYNC.name())) {
      return name;
    }
    text(in); // The descriptor.
    return text(in);
  }

  private interface HeadReader {
    String read(String service, HessianReader rest) throws IOException;
  }

  private static String fromHead(Bytes body, Hessian hessian, HeadReader reader) {
    try {
      return hessian.read(
          body,
          in -> {
            text(in); // The protocol's version.
            return reader.read(text(in), in);
          });
    } catch (CodecException malformed) {
      return ""; // Decoding will say why.
    }
  }

  /** Dubbo 3 and Covey always say how long they wait. */
  boolean isFromDubbo2() {
    return !attachments.containsKey("timeout") && !attachments.containsKey(Deadline.ATTACHMENT);
  }

  /** How long its caller waits: its deadline, or else its timeout. Null if it does not say. */
  @Nullable Arrival arrival(long arrivedNanos) {
    Object allowed =
        attachments.getOrDefault(Deadline.ATTACHMENT, attachments.getOrDefault("timeout", 0));
    // Dubbo takes a timeout of 0 or less for its default.
    Integer millis = Deadline.millisIn(allowed);
    return millis == null || millis <= 0
        ? null
        : new Arrival(arrivedNanos, TimeUnit.MILLISECONDS.toNanos(millis));
  }

  private static Request read(HessianReader in, ServedServices exports) throws IOException {
    String protocol = text(in);
    String name = text(in);
    String version = text(in);
    String methodName = text(in);
    String descriptor = text(in);

    // The group comes after the arguments, so any namesake with this method lends its types.
    List<ServedService> namesakes = exports.named(name);
    ServedService lender = null;
    MethodDescriptor lent = null;
    for (ServedService namesake : namesakes) {
      MethodDescriptor found = namesake.service().find(methodName, descriptor);
      if (found != null && (lender == null || namesake.key().version().equals(version))) {
        lender = namesake;
        lent = found;
      }
    }
    if (lender == null) {
      lender = namesakes.stream().filter(each -> each.service().isGeneric()).findAny().orElse(null);
    }
    if (lender == null) {
      var key = ServiceKey.of(null, name, version);
      throw namesakes.stream().anyMatch(each -> each.key().version().equals(key.version()))
          ? unknownMethod(key, methodName, descriptor)
          : unknownService(key);
    }
    in.allowClassesOf(lender.codec());
    @Nullable Object[] values = lent == null ? readUntyped(in, descriptor) : in.readArguments(lent);
    Map<String, Object> attachments = in.readAttachments();

    var key =
        ServiceKey.of(
            text(attachments, "group", ""),
            text(attachments, "path", name),
            text(attachments, "version", version));
    ServedService export = exports.get(key);
    if (export == null) {
      throw unknownService(key);
    }
    MethodDescriptor method = export.service().find(methodName, descriptor);
    if (method == null && !export.service().isGeneric()) {
      throw unknownMethod(key, methodName, descriptor);
    }
    Object token = attachments.isEmpty() ? null : attachments.remove(TOKEN);
    if (method != MethodDescriptor.ECHO && !export.accepts(token)) {
      throw new Rejection(Status.SERVICE_ERROR, Status.INVALID_TOKEN + " for " + key);
    }
    boolean takesAttachments =
        protocol.equals(ReplyBody.PROTOCOL_VERSION)
            || VERSIONS_WITH_ATTACHMENTS.matcher(protocol).matches();
    if (method != null && !method.isGeneric()) {
      return new Request(
          export, new Arguments(method, values), attachments, false, takesAttachments);
    }
    @Nullable Object[] packed =
        method == null
            ? export.translator().toGeneric(methodName, descriptor, values).values()
            : values;
    return new Request(
        export, unpack(export, packed, attachments), attachments, true, takesAttachments);
  }

  private static @Nullable Object[] readUntyped(HessianReader in, String descriptor) {
    @Nullable Object[] values = new Object[Overloads.typeNames(descriptor).length];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readObject();
    }
    return values;
  }

  /** What the service gets of a generic call. */
  private static Arguments unpack(
      ServedService export, @Nullable Object[] packed, Map<String, Object> attachments) {
    Object style = attachments.getOrDefault(GenericCall.STYLE, "true");
    if (!GenericCall.isSupported(style)) {
      throw new Rejection(Status.BAD_REQUEST, GenericCall.refusal(style));
    }
    try {
      GenericCall call = GenericCall.of(packed);
      return export.service().isGeneric()
          ? new Arguments(MethodDescriptor.INVOKE_ASYNC, call.packed())
          : export.translator().toTyped(call);
    } catch (IllegalArgumentException | CodecException e) {
      throw new Rejection(
          Status.BAD_REQUEST,
          "cannot call %s of %s: %s".formatted(Text.printable(packed[0]), export, e.getMessage()));
    }
  }

  private static String text(HessianReader in) throws IOException {
    return Objects.toString(in.readString(), "");
  }

  private static String text(Map<String, Object> attachments, String key, String absent) {
    return attachments.get(key) instanceof String text ? text : absent;
  }

  private static Rejection unknownService(ServiceKey key) {
    return new Rejection(Status.SERVICE_NOT_FOUND, key + " is not exported on this port");
  }

  private static Rejection unknownMethod(ServiceKey key, String name, String descriptor) {
    return new Rejection(
        Status.BAD_REQUEST,
        key + " has no method " + Text.printable(name + '(' + descriptor + ')'));
  }

  @Override
  public String toString() {
    MethodDescriptor method = arguments.method();
    return export.service().name()
        + '.'
        + (method.isGeneric() ? Text.printable(arguments.values()[0]) : method.name());
  }
}
