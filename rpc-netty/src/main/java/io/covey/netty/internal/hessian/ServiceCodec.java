package io.covey.netty.internal.hessian;

import io.covey.internal.call.ArgumentCodec;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.lang.reflect.Type;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes and decodes one service's values, behind that service's allow-list. Thread-safe. */
public final class ServiceCodec implements ArgumentCodec {
  private final Hessian hessian;
  private final Catalog catalog;
  private final ReplyBody replies;

  ServiceCodec(Hessian hessian, ClassPolicy policy, ServiceDescriptor<?> service) {
    var allowList = new AllowList(policy, service);
    this.hessian = hessian;
    this.catalog = new Catalog(service.type(), allowList::resolve);
    this.replies = new ReplyBody(hessian, catalog, allowList);
  }

  Catalog catalog() {
    return catalog;
  }

  /** The class of this name; throws {@link CodecException} if it is not allowed or not there. */
  public Class<?> resolve(String className) {
    return catalog.named(className);
  }

  /** What a type means in this service's interface. */
  public Declared declared(Type type) {
    return catalog.declared(type);
  }

  public ReplyBody replies() {
    return replies;
  }

  @Override
  public byte[] encode(MethodDescriptor method, @Nullable Object[] arguments) {
    try {
      return hessian.write(
          catalog,
          out -> {
            for (Object argument : arguments) {
              out.writeObject(argument);
            }
          });
    } catch (CodecException e) {
      throw futile("Cannot encode the arguments of " + method, e);
    }
  }

  @Override
  public @Nullable Object[] decode(MethodDescriptor method, byte[] encoded) {
    try {
      return hessian.read(catalog, encoded, in -> in.readArguments(method));
    } catch (CodecException e) {
      throw futile("Cannot decode the arguments of " + method, e);
    }
  }

  @Override
  public @Nullable Object copyResult(MethodDescriptor method, Object value) {
    try {
      return replies.decode(method, replies.encode(Result.of(value), false)).getValue();
    } catch (CodecException unserializable) {
      return value;
    }
  }

  /**
   * Encodes entries for the attachment map that follows these encoded arguments.
   *
   * @throws RpcException futile to repeat
   */
  public byte[] encodeAttachments(
      Map<String, Object> entries, MethodDescriptor method, byte[] arguments) {
    try {
      return hessian.write(
          catalog,
          out -> {
            // Objects and classes are numbered through the whole body; scalars have no number.
            if (!entries.values().stream().allMatch(ServiceCodec::isScalar)) {
              out.continueAfter(numberingAfter(method, arguments));
            }
            out.writeEntries(entries);
          });
    } catch (CodecException e) {
      throw futile("Cannot encode the attachments of " + method, e);
    }
  }

  private HessianReader.Numbering numberingAfter(MethodDescriptor method, byte[] arguments) {
    return hessian.read(
        catalog,
        arguments,
        in -> {
          in.readArguments(method);
          return in.numbering();
        });
  }

  private static boolean isScalar(Object value) {
    return value instanceof String
        || value instanceof Integer
        || value instanceof Long
        || value instanceof Boolean
        || value instanceof byte[];
  }

  private static RpcException futile(String what, CodecException why) {
    return new RpcException(RpcException.SERIALIZATION_EXCEPTION, what + ": " + why.getMessage());
  }
}
