package io.covey.netty.internal.generic;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.GenericCall;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.reflect.BeanType;
import io.covey.internal.text.Text;
import io.covey.netty.internal.hessian.CodecException;
import io.covey.netty.internal.hessian.Declared;
import io.covey.netty.internal.hessian.ServiceCodec;
import io.covey.rpc.GenericException;
import io.covey.rpc.Result;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Translates between one service's typed calls and generic ones, in both directions. Its methods
 * throw {@link CodecException} if they cannot. Thread-safe.
 */
public final class Translator {
  private final ServiceDescriptor<?> service;
  private final ServiceCodec codec;
  private final Map<Class<?>, BeanType> beans = new ConcurrentHashMap<>();

  /** Makes only objects of the classes that the service's codec allows. */
  public Translator(ServiceDescriptor<?> service, ServiceCodec codec) {
    this.service = service;
    this.codec = codec;
  }

  /** On a provider: the real method and arguments of a generic call. */
  public Arguments toTyped(GenericCall call) {
    MethodDescriptor method = Overloads.choose(service, call);
    Type[] types = method.reflected().getGenericParameterTypes();
    var from = new FromMaps(this::bean, codec);
    @Nullable Object[] values = new Object[types.length];
    for (int i = 0; i < values.length; i++) {
      String name = "argument " + (i + 1);
      Object given = call.values()[i];
      Declared type = codec.declared(types[i]);
      values[i] = guarded(() -> from.convert(name, given, type));
    }
    return new Arguments(method, values);
  }

  /** On a provider: a result as a generic caller gets it. */
  public Result toGeneric(Result result) {
    Throwable thrown = result.getException();
    Result generic =
        thrown == null
            ? Result.of(toMaps(result.getValue()))
            : Result.ofException(
                thrown instanceof GenericException ? thrown : new GenericException(thrown));
    return generic.withAttachments(result.getAttachments());
  }

  /** A typed call as a generic service gets it. */
  public Arguments toGeneric(String method, String descriptor, @Nullable Object[] values) {
    var plain = (Object[]) requireNonNull(toMaps(values));
    return new Arguments(
        MethodDescriptor.INVOKE,
        new GenericCall(method, Overloads.typeNames(descriptor), plain).packed());
  }

  /** On a consumer: a generic service's result as the method declares it. */
  public Result toTyped(MethodDescriptor method, Result result) {
    Declared type = codec.declared(method.resultType());
    Result typed;
    if (result.getException() instanceof GenericException told) {
      typed = Result.ofException(original(told));
    } else if (result.getValue() == null) {
      return result;
    } else {
      var from = new FromMaps(this::bean, codec);
      typed = Result.of(guarded(() -> from.convert("result", result.getValue(), type)));
    }
    return typed.withAttachments(result.getAttachments());
  }

  /**
   * Rebuilds the exception that a {@link GenericException} names. Returns the generic one if that
   * class is not allowed, or has no constructor that takes a message.
   */
  private Throwable original(GenericException told) {
    try {
      Class<?> type = codec.resolve(Objects.toString(told.getExceptionClass(), ""));
      var constructor = type.asSubclass(Throwable.class).getConstructor(String.class);
      constructor.trySetAccessible();
      Throwable original = constructor.newInstance(told.getExceptionMessage());
      original.setStackTrace(told.getStackTrace());
      return original;
    } catch (CodecException | ClassCastException | ReflectiveOperationException e) {
      return told;
    }
  }

  private @Nullable Object toMaps(@Nullable Object value) {
    return guarded(() -> new ToMaps(this::bean).convert(value));
  }

  private BeanType bean(Class<?> type) {
    return beans.computeIfAbsent(type, BeanType::byAccessors);
  }

  private static @Nullable Object guarded(Supplier<@Nullable Object> conversion) {
    try {
      return conversion.get();
    } catch (StackOverflowError e) {
      throw new CodecException("its values are nested too deeply");
    } catch (LinkageError e) {
      throw new CodecException(Text.printable(e));
    }
  }
}
