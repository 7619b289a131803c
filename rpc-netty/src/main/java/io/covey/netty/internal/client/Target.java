package io.covey.netty.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.GenericCall;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.text.Text;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.generic.Translator;
import io.covey.netty.internal.hessian.CodecException;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.hessian.ReplyBody;
import io.covey.netty.internal.hessian.ServiceCodec;
import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.Frame;
import io.covey.netty.internal.transport.ServiceKey;
import io.covey.netty.internal.transport.Status;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Turns calls into request bodies for one service of one provider, and replies into results. */
final class Target {
  private static final String TOKEN = "token";
  private static final String TIMEOUT = "timeout";

  private final Hessian hessian;
  private final ServiceCodec codec;
  private final String address;
  private final ConnectionSettings settings;
  private final String serviceName;
  private final ServiceKey key;
  private final @Nullable String token;

  /** Set if the provider is a generic service, which takes only generic calls. */
  private final @Nullable Translator translator;

  /** The attachments that the target decides, whatever the caller has set. */
  private final Set<String> reserved = new HashSet<>(Set.of("group", TIMEOUT));

  /** What precedes the arguments. */
  private final Map<MethodDescriptor, byte[]> heads = new ConcurrentHashMap<>();

  /** What follows them: the attachment map, as far as the value of the timeout. */
  private final byte[] tail;

  Target(
      Hessian hessian,
      ServiceDescriptor<?> service,
      URL url,
      String address,
      ConnectionSettings settings,
      @Nullable String application) {
    this.hessian = hessian;
    this.codec = hessian.codec(service);
    this.address = address;
    this.settings = settings;
    this.serviceName = url.getParameter("interface", service.name());
    this.key = ServiceKey.of(service, url);
    this.token = Text.isOff(url.getParameter(TOKEN)) ? null : url.getParameter(TOKEN);

    this.translator = GenericCall.GENERIC.from(url) ? new Translator(service, codec) : null;
    var own = new LinkedHashMap<String, @Nullable String>();
    own.put("path", key.path());
    own.put("remote.application", application);
    own.put("interface", serviceName);
    own.put("version", key.wireVersion());
    own.put("group", url.getGroup());
    own.put(TOKEN, token);
    own.put(GenericCall.STYLE, service.isGeneric() || translator != null ? "true" : null);
    own.values().removeIf(Objects::isNull);
    reserved.addAll(own.keySet());
    this.tail =
        hessian.write(
            out -> {
              out.writeMapBegin(null);
              for (var entry : own.entrySet()) {
                out.writeString(entry.getKey());
                out.writeString(entry.getValue());
              }
              out.writeString(TIMEOUT);
            });
  }

  /** The request's body. Throws a futile {@link RpcException} if there can be none. */
  Bytes encode(Invocation invocation) {
    Arguments sent = sent(invocation);
    byte[] head = head(sent.method());
    byte[] arguments = sent.encoded(invocation.scope().codec());
    byte[] timeout = Integer.toString(invocation.attempt().timeoutMillis()).getBytes(UTF_8);
    byte[] attachments = callerAttachments(invocation, sent.method(), arguments);
    long length =
        2L + head.length + arguments.length + tail.length + timeout.length + attachments.length;
    if (length > settings.payloadBytes()) {
      throw failure(invocation, Failure.uncodable(settings.tooLarge("request", length)));
    }
    byte[] body = hessian.spares().take((int) length);
    ByteBuffer.wrap(body)
        .put(head)
        .put(arguments)
        .put(tail)
        .put((byte) timeout.length) // A short Hessian string is its length and its bytes.
        .put(timeout)
        .put(attachments)
        .put((byte) 'Z');
    return new Bytes(body, (int) length);
  }

  private @Nullable Translator translatorFor(MethodDescriptor method) {
    return method.isGeneric() || method == MethodDescriptor.ECHO ? null : translator;
  }

  private Arguments sent(Invocation invocation) {
    MethodDescriptor method = invocation.method();
    Translator generic = translatorFor(method);
    if (generic == null) {
      return invocation.arguments();
    }
    // From the bytes, as the caller may have changed its objects since the call began.
    @Nullable Object[] values = codec.decode(method, invocation.arguments().encoded(codec));
    try {
      return generic.toGeneric(method.name(), method.parameterDescriptor(), values);
    } catch (CodecException e) {
      throw failure(invocation, Failure.uncodable("cannot encode the request: " + e.getMessage()));
    }
  }

  private byte[] head(MethodDescriptor method) {
    byte[] head = heads.get(method);
    if (head == null) {
      head =
          hessian.write(
              out -> {
                out.writeString(ReplyBody.PROTOCOL_VERSION);
                out.writeString(serviceName);
                out.writeString(key.wireVersion());
                out.writeString(method.name());
                out.writeString(method.parameterDescriptor());
              });
      heads.put(method, head);
    }
    return head;
  }

  private byte[] callerAttachments(
      Invocation invocation, MethodDescriptor method, byte[] arguments) {
    Map<String, Object> attachments = invocation.getAttachments();
    if (attachments.isEmpty()) {
      return new byte[0];
    }
    Object style = attachments.getOrDefault(GenericCall.STYLE, "true");
    if (method.isGeneric() && !GenericCall.isSupported(style)) {
      throw failure(invocation, Failure.uncodable(GenericCall.refusal(style)));
    }
    var entries = new HashMap<>(attachments);
    entries.keySet().removeAll(reserved);
    return codec.encodeAttachments(entries, method, arguments);
  }

  /**
   * The reply's result, after which its body is gone. Throws {@link RpcException} if it holds none.
   */
  Result decode(Invocation invocation, Frame reply) {
    Result result = read(invocation, reply);
    hessian.spares().give(reply.body().array());
    return result;
  }

  private Result read(Invocation invocation, Frame reply) {
    String problem;
    if (reply.status() != Status.OK) {
      String sentToken = token == null ? invocation.getAttachment(TOKEN) : token;
      throw failure(invocation, ErrorReply.interpret(hessian, reply, sentToken));
    } else if (reply.length() > settings.payloadBytes()) {
      problem = settings.tooLarge("reply", reply.length());
    } else if (reply.serialization() != Frame.HESSIAN2) {
      problem = "the reply has serialization " + reply.serialization() + "; expected 2, hessian2";
    } else {
      try {
        MethodDescriptor method = invocation.method();
        Translator generic = translatorFor(method);
        return generic == null
            ? codec.replies().decode(method, reply.body())
            : generic.toTyped(
                method, codec.replies().decode(MethodDescriptor.INVOKE, reply.body()));
      } catch (CodecException e) {
        problem = "cannot decode the reply: " + e.getMessage();
      }
    }
    throw failure(invocation, Failure.uncodable(problem));
  }

  RpcException failure(Invocation invocation, Failure failure) {
    return failure.toException(invocation + " at " + Text.printable(address));
  }
}
