package io.covey.netty.internal.hessian;

import static java.util.Objects.requireNonNull;

import com.alibaba.com.caucho.hessian.io.Hessian2Input;
import io.covey.internal.call.MethodDescriptor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one body, trusting neither its lengths nor its types. Reused; confined to a thread. */
public final class HessianReader extends Hessian2Input {
  private static final byte[] NOTHING = {};
  private static final Map<Class<?>, Class<?>> BOXES =
      Map.of(
          boolean.class,
          Boolean.class,
          byte.class,
          Byte.class,
          char.class,
          Character.class,
          short.class,
          Short.class,
          int.class,
          Integer.class,
          long.class,
          Long.class,
          float.class,
          Float.class,
          double.class,
          Double.class);

  private final Body body;
  private int undeclaredBytes;
  private boolean inException;
  private int lenientDepth;

  HessianReader() {
    this(new Body());
  }

  private HessianReader(Body body) {
    super(body);
    this.body = body;
  }

  /** At the end hessian-lite would make up the missing bytes. */
  private static final class Body extends ByteArrayInputStream {
    Body() {
      super(NOTHING);
    }

    void open(byte[] bytes) {
      buf = bytes;
      pos = 0;
      count = bytes.length;
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // Confined like its reader.
    public int read(byte[] target, int offset, int length) {
      if (pos == count) {
        throw new CodecException("the body ends too early");
      }
      return super.read(target, offset, length);
    }
  }

  void open(byte[] bytes, GuardedFactory factory) {
    body.open(bytes);
    undeclaredBytes = bytes.length;
    setSerializerFactory(factory);
  }

  /** Forgets a body that was read without a failure. */
  void clear() {
    body.open(NOTHING);
    reset();
    try {
      resetBuffer();
    } catch (IllegalStateException unreadBytes) {
      // It has dropped them all the same. Dubbo too ignores what follows the last field.
    }
  }

  /** Reads the rest of the body with this service's allow-list. */
  public void allowClassesOf(ServiceCodec service) {
    setSerializerFactory(service.factory());
  }

  public @Nullable Object[] readArguments(MethodDescriptor method) throws IOException {
    List<Class<?>> types = method.parameterTypes();
    @Nullable Object[] arguments = new Object[types.size()];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = readObject(types.get(i));
      if (arguments[i] == null && types.get(i).isPrimitive()) {
        throw new CodecException("argument " + (i + 1) + " is null; expected " + types.get(i));
      }
    }
    return arguments;
  }

  @Nullable Object readValue(Type declared) throws IOException {
    Class<?> type = erasure(declared);
    return type == void.class || type == Void.class ? readObject() : readObject(type);
  }

  private static Class<?> erasure(Type type) {
    if (type instanceof ParameterizedType generic) {
      return erasure(generic.getRawType());
    } else if (type instanceof GenericArrayType array) {
      return erasure(array.getGenericComponentType()).arrayType();
    } else if (type instanceof WildcardType wildcard) {
      return erasure(wildcard.getUpperBounds()[0]);
    } else if (type instanceof TypeVariable<?> variable) {
      return erasure(variable.getBounds()[0]);
    }
    return (Class<?>) type;
  }

  /** Reads a business exception, with a stand-in for each exception in it that is refused. */
  Throwable readException() throws IOException {
    inException = true;
    Object value = readObject();
    inException = false;
    if (value instanceof Throwable exception) {
      return exception;
    }
    throw new CodecException("it announces an exception but holds " + describe(value));
  }

  /** The map that ends a body, without nulls and the protocol version. Modifiable unless empty. */
  public Map<String, Object> readAttachments() throws IOException {
    int tag = read();
    if (tag == 'N') {
      return Map.of();
    } else if (tag == 'M') {
      readType();
    } else if (tag != 'H') {
      throw new CodecException("the attachments are not a map");
    }
    addRef(null);
    Map<String, Object> attachments = null;
    while (!isEnd()) {
      String key = readString();
      Object value = readObject();
      if (key != null && value != null && !key.equals(ReplyBody.PROTOCOL_KEY)) {
        attachments = attachments == null ? new HashMap<>() : attachments;
        attachments.put(key, value);
      }
    }
    readEnd();
    return attachments == null ? Map.of() : attachments;
  }

  /** Reads a value in which refused objects become null. */
  @Nullable Object readLeniently() throws IOException {
    lenientDepth++;
    Object value = readObject();
    lenientDepth--;
    return value;
  }

  boolean isLenient() {
    return lenientDepth > 0;
  }

  boolean inException() {
    return inException;
  }

  /** How many objects, class definitions and type names later values can refer back to. */
  record Numbering(int objects, int classes, int types) {}

  Numbering numbering() {
    List<?> classes = _classDefs;
    return new Numbering(_refs.size(), classes.size(), _types.size());
  }

  @Override
  @SuppressWarnings("rawtypes") // The overridden signature is raw.
  public @Nullable Object readObject(@Nullable Class declared, Class<?> @Nullable ... elementTypes)
      throws IOException {
    Class<?> element = elementTypes != null && elementTypes.length == 1 ? elementTypes[0] : null;
    Object value =
        atCountedList()
            ? readCountedList(declared, element)
            : checked(super.readObject(declared, elementTypes));
    // hessian-lite stores fields through Unsafe, unchecked, whatever a back-reference points to.
    if (value != null && declared != null && !boxed(declared).isInstance(value)) {
      throw new CodecException("expected " + declared.getName() + " but got " + describe(value));
    }
    return value;
  }

  @Override
  public @Nullable Object readObject(@Nullable List<Class<?>> elementTypes) throws IOException {
    Class<?> element =
        elementTypes != null && elementTypes.size() == 1 ? elementTypes.get(0) : null;
    return atCountedList()
        ? readCountedList(null, element)
        : checked(super.readObject(elementTypes));
  }

  private static Class<?> boxed(Class<?> type) {
    return type.isPrimitive() ? requireNonNull(BOXES.get(type)) : type;
  }

  private static String describe(@Nullable Object value) {
    return value == null ? "null" : value.getClass().getName();
  }

  /** A class sent as a value passes the gate too, as some of Hessian's handles instantiate it. */
  private @Nullable Object checked(@Nullable Object value) {
    if (value instanceof Class<?> type) {
      if (isLenient()) {
        return null;
      }
      ((GuardedFactory) _serializerFactory).check(type);
    }
    return value;
  }

  private boolean atCountedList() throws IOException {
    int tag = read();
    unread();
    return tag == 'V' || tag == 'X';
  }

  /** Checks a list's length first, since hessian-lite allocates for it at once. */
  private Object readCountedList(@Nullable Class<?> declared, @Nullable Class<?> elementType)
      throws IOException {
    String type = read() == 'V' ? readType() : null;
    int length = readInt();
    // Each element takes a byte at least, so all lengths together cannot exceed the body's.
    if (length < 0 || length > undeclaredBytes) {
      throw new CodecException("a list declares " + length + " elements, more than the body holds");
    }
    undeclaredBytes -= length;
    return _serializerFactory
        .getListDeserializer(type, declared == Object.class ? null : declared)
        .readLengthList(this, length, elementType);
  }
}
