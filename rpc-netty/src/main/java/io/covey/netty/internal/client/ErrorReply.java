package io.covey.netty.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.call.Refusal;
import io.covey.internal.text.Text;
import io.covey.netty.internal.hessian.CodecException;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.transport.Frame;
import io.covey.netty.internal.transport.Status;
import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Works out from an error's status, and where need be its text, how far the call got. */
final class ErrorReply {
  /** Dubbo quotes its whole URL, whose parameters bury the reason and may hold secrets. */
  private static final Pattern URL_PARAMETERS = Pattern.compile("\\?[\\w.-]++=\\S*");

  /** Only Dubbo's stack trace tells that a generic call named a method which the service lacks. */
  private static final Pattern UNKNOWN_GENERIC_METHOD =
      Pattern.compile(
          "\\A(?:.*+\\R){1,2}.*GenericFilter(?s:.*?)java\\.lang\\.NoSuchMethodException");

  private static final Pattern COVEY_LACKS_METHOD = Pattern.compile("\\S+ has no method ");

  /** How Dubbo and Covey begin to say that they cannot read a request, or match a generic call. */
  private static final Pattern UNREADABLE =
      Pattern.compile("Fail to decode request|cannot decode the request: |cannot call \\S+ of ");

  private ErrorReply() {}

  static Failure interpret(Hessian hessian, Frame reply, @Nullable String token) {
    // The first line is the message; a stack trace follows.
    String whole = text(hessian, reply);
    String text = whole.strip().lines().findFirst().orElse("no reason given");
    int code =
        switch (reply.status()) {
          case Status.SERIALIZATION_ERROR -> RpcException.SERIALIZATION_EXCEPTION;
          case Status.CLIENT_TIMEOUT, Status.SERVER_TIMEOUT -> RpcException.TIMEOUT_EXCEPTION;
          default -> RpcException.NETWORK_EXCEPTION;
        };
    FailureKind kind = kind(reply.status(), text);
    Refusal refusal = refusal(reply.status(), text);
    if (UNKNOWN_GENERIC_METHOD.matcher(whole).find()) {
      kind = FailureKind.FUTILE;
      refusal = Refusal.UNKNOWN_METHOD;
      text = "no such method: " + text;
    }
    if (text.contains(Status.INVALID_TOKEN)) {
      text = Status.INVALID_TOKEN; // Dubbo goes on to quote tokens.
    } else if (token != null && !token.isEmpty()) {
      text = text.replace(token, "***");
    }
    text = URL_PARAMETERS.matcher(text).replaceAll("");
    String reason = "the provider answered " + reply.status() + ": " + Text.printable(text);
    return new Failure(code, kind, reason, null, refusal);
  }

  private static FailureKind kind(int status, String text) {
    return switch (status) {
      case Status.OVERLOADED, Status.SERVICE_NOT_FOUND -> FailureKind.REFUSED;
      case Status.SERIALIZATION_ERROR, Status.BAD_RESPONSE -> FailureKind.FUTILE;
      // Dubbo says this both of a service that it no longer exports and of an unknown method.
      // Neither ran, and only trying another provider can tell them apart.
      case Status.BAD_REQUEST ->
          text.contains("parameterTypes=null") || text.contains("Service not found")
              ? FailureKind.REFUSED
              : FailureKind.FUTILE;
      case Status.SERVICE_ERROR -> {
        if (text.contains("Not found exported service")) {
          yield FailureKind.REFUSED;
        }
        yield text.contains(Status.INVALID_TOKEN) || text.contains("Not found method")
            ? FailureKind.FUTILE
            : FailureKind.OUTCOME_UNKNOWN;
      }
      default -> FailureKind.OUTCOME_UNKNOWN;
    };
  }

  /** The wire has no field for this, so it goes by the words that Dubbo and Covey use. */
  private static Refusal refusal(int status, String text) {
    return switch (status) {
      case Status.OVERLOADED -> Refusal.OVERLOAD;
      case Status.SERVICE_NOT_FOUND -> Refusal.UNKNOWN_METHOD;
      case Status.BAD_REQUEST -> {
        if (text.contains("parameterTypes=null")
            || text.contains("Service not found")
            || COVEY_LACKS_METHOD.matcher(text).lookingAt()) {
          yield Refusal.UNKNOWN_METHOD;
        }
        yield UNREADABLE.matcher(text).lookingAt() ? Refusal.ARGUMENTS : Refusal.NONE;
      }
      case Status.SERVICE_ERROR -> {
        if (text.startsWith("Call to ")) {
          yield Refusal.NONE; // A filter's own call failed, perhaps after the method had run.
        } else if (text.contains(Status.INVALID_TOKEN)) {
          yield Refusal.TOKEN;
        }
        yield text.contains("Not found exported service") || text.contains("Not found method")
            ? Refusal.UNKNOWN_METHOD
            : Refusal.NONE;
      }
      default -> Refusal.NONE;
    };
  }

  private static String text(Hessian hessian, Frame reply) {
    try {
      return switch (reply.serialization()) {
        case Frame.HESSIAN2 ->
            hessian.read(reply.body(), in -> Objects.toString(in.readString(), ""));
        case Frame.FASTJSON2 -> jsonbText(reply.body().toArray());
        default -> "";
      };
    } catch (CodecException | IndexOutOfBoundsException unreadable) {
      return ""; // The status still counts.
    }
  }

  /** Dubbo 3.2 writes errors in fastjson2 to any caller: a length, then one JSONB string. */
  private static String jsonbText(byte[] body) {
    int type = body[4];
    int start = 5;
    if (type >= 0x79) { // A count of one to five bytes, which the frame's end makes redundant.
      int first = body[start];
      start += first < 0x30 ? 1 : first < 0x40 ? 2 : first < 0x48 ? 3 : 5;
    }
    Charset charset =
        switch (type) {
          case 0x7a -> UTF_8;
          case 0x7b -> StandardCharsets.UTF_16;
          case 0x7c -> StandardCharsets.UTF_16LE;
          case 0x7d -> StandardCharsets.UTF_16BE;
          default -> StandardCharsets.ISO_8859_1;
        };
    return new String(body, start, body.length - start, charset);
  }
}
