package io.covey.netty.internal.hessian;

import io.covey.internal.call.ArgumentCodec;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.rpc.RpcException;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Encodes and decodes one service's values, behind that service's allow-list. Thread-safe. */
public final class ServiceCodec implements ArgumentCodec {
  private final Hessian hessian;
  private final Catalog catalog;
  private final ReplyBody replies;

  ServiceCodec(Hessian hessian, ClassPolicy policy, ServiceDescriptor<?> service) {
    var allowList = new AllowList(policy, service);
    this.hessian = hessian;
    this.catalog = new Catalog(service.type(), allowList::resolve, allowList::trusts);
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
      return hessian.write(catalog, out -> writeArguments(out, method, arguments));
    } catch (CodecException e) {
      throw futile("Cannot encode the arguments of " + method, e);
    }
  }

  @Override
  public @Nullable Object[] decode(MethodDescriptor method, byte[] encoded) {
    try {
      return hessian.read(catalog, Bytes.of(encoded), in -> in.readArguments(method));
    } catch (CodecException e) {
      throw futile("Cannot decode the arguments of " + method, e);
    }
  }

  private void writeArguments(
      HessianWriter out, MethodDescriptor method, @Nullable Object[] arguments) {
    List<Declared> types = catalog.signature(method).parameters();
    for (int i = 0; i < arguments.length; i++) {
      out.write(arguments[i], types.get(i));
    }
  }

  @Override
  public @Nullable Object[] copyArguments(MethodDescriptor method, @Nullable Object[] arguments) {
    List<Declared> types = catalog.signature(method).parameters();
    // Together first, so that an object that several arguments share stays one.
    return copy(arguments, types)
        .orElseGet(
            () -> {
              @Nullable Object[] copies = new Object[arguments.length];
              Arrays.setAll(copies, i -> copy(arguments[i], types.get(i)));
              return copies;
            });
  }

  @Override
  public @Nullable Object copyResult(MethodDescriptor method, Object value) {
    return copy(value, catalog.signature(method).result());
  }

  private @Nullable Object copy(@Nullable Object value, Declared type) {
    @Nullable Object[] alone = {value};
    return copy(alone, List.of(type)).orElse(alone)[0];
  }

  private Optional<@Nullable Object[]> copy(@Nullable Object[] values, List<Declared> types) {
    try {
      byte[] bytes =
          hessian.write(
              catalog,
              out -> {
                out.forACopy();
                for (int i = 0; i < values.length; i++) {
                  out.write(values[i], types.get(i));
                }
              });
      return Optional.of(
          hessian.read(catalog, Bytes.of(bytes), in -> types.stream().map(in::read).toArray()));
    } catch (CodecException unserializable) {
      return Optional.empty();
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
        Bytes.of(arguments),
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
