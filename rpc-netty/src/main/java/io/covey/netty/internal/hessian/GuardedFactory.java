package io.covey.netty.internal.hessian;

import com.alibaba.com.caucho.hessian.io.AbstractDeserializer;
import com.alibaba.com.caucho.hessian.io.AbstractHessianInput;
import com.alibaba.com.caucho.hessian.io.ArrayDeserializer;
import com.alibaba.com.caucho.hessian.io.Deserializer;
import com.alibaba.com.caucho.hessian.io.HessianProtocolException;
import com.alibaba.com.caucho.hessian.io.Serializer;
import com.alibaba.com.caucho.hessian.io.SerializerFactory;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Puts every class through a gate. Left alone, hessian-lite reads a class that it cannot load as a
 * map, or as whatever type was declared, and remembers its name for the life of the JVM.
 */
@SuppressWarnings("rawtypes") // The overridden signatures are raw.
final class GuardedFactory extends SerializerFactory {
  private static final int MAX_DIMENSIONS = 255;
  private static final int MAX_FIELDS = 65_535;
  private static final Pattern BASIC =
      Pattern.compile(
          "\\[?(boolean|byte|short|int|long|float|double|char|string|object)|date|void");

  private final Function<String, Class<?>> gate;
  private final Map<String, Deserializer> allowed = new ConcurrentHashMap<>();

  /** The gate gives the class of a name, or throws {@link CodecException}. */
  GuardedFactory(ClassLoader loader, Function<String, Class<?>> gate) {
    super(loader);
    this.gate = gate;
  }

  /** Throws {@link CodecException} unless the class may be named on the wire. */
  void check(Class<?> type) {
    if (type.isArray()) {
      check(type.getComponentType());
    } else if (type.isAnonymousClass() && type.getSuperclass().isEnum()) {
      check(type.getSuperclass());
    } else if (!type.isPrimitive() && !allowed.containsKey(type.getName())) {
      Class<?> unused = gate.apply(type.getName());
    }
  }

  @Override
  protected Serializer loadSerializer(Class<?> type) throws HessianProtocolException {
    boolean container = Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
    boolean sentUnnamed = container && !Serializable.class.isAssignableFrom(type);
    if (!sentUnnamed) {
      check(type);
    }
    return super.loadSerializer(type);
  }

  @Override
  public @Nullable Deserializer getDeserializer(@Nullable String name)
      throws HessianProtocolException {
    if (name == null || name.isEmpty()) {
      return null;
    }
    Deserializer deserializer = allowed.get(name);
    if (deserializer == null) {
      try {
        deserializer = load(name);
      } catch (CodecException refusal) {
        return new RefusedClass(name, refusal);
      }
      allowed.put(name, deserializer);
    }
    return deserializer;
  }

  private Deserializer load(String name) throws HessianProtocolException {
    if (BASIC.matcher(name).matches()) {
      return super.getDeserializer(name);
    }
    if (!name.startsWith("[")) {
      return getDeserializer(gate.apply(name));
    }
    if (name.lastIndexOf('[') >= MAX_DIMENSIONS) {
      throw new CodecException("an array has more than " + MAX_DIMENSIONS + " dimensions");
    }
    String element = name.substring(1);
    boolean named = !element.startsWith("[") && !BASIC.matcher(element).matches();
    return new ArrayDeserializer(named ? gate.apply(element) : load(element).getType());
  }

  @Override
  public Deserializer getObjectDeserializer(String name, @Nullable Class declared)
      throws HessianProtocolException {
    Deserializer deserializer =
        getDeserializer(name) instanceof RefusedClass refused
            ? refused
            : super.getObjectDeserializer(name, declared);
    // Only a class definition asks without a declared type.
    return declared == null ? new Definition(deserializer) : deserializer;
  }

  @Override
  public Deserializer getListDeserializer(@Nullable String name, @Nullable Class declared)
      throws HessianProtocolException {
    return getDeserializer(name) instanceof RefusedClass refused
        ? refused
        : super.getListDeserializer(name, declared);
  }

  /** Reads a class definition, whose count of fields is allocated for before any is read. */
  private static final class Definition extends AbstractDeserializer {
    private final Deserializer delegate;

    Definition(Deserializer delegate) {
      this.delegate = delegate;
    }

    @Override
    public Class<?> getType() {
      return delegate.getType();
    }

    @Override
    public Object createField(String name) {
      return delegate.createField(name);
    }

    @Override
    public Object readObject(AbstractHessianInput in, Object[] fields) throws IOException {
      return delegate.readObject(in, fields);
    }

    @Override
    public Object[] createFields(int count) {
      if (count < 0 || count > MAX_FIELDS) {
        throw new CodecException("a class declares " + count + " fields");
      }
      return delegate.createFields(count);
    }
  }
}
