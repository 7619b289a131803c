package io.covey.netty.internal.hessian;

import io.covey.internal.reflect.Types;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.Externalizable;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectInputValidation;
import java.io.ObjectOutputStream;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SimpleTimeZone;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The transient fields of one class, which Hessian does not send. They are one of four things.
 *
 * <ul>
 *   <li>Something that no method derives from other fields, such as a lock. It keeps its initial
 *       value.
 *   <li>A cache. It arrives empty, even if a constructor has filled it from default values.
 *   <li>Something that {@code readObject} works out from the other fields. That method is run.
 *   <li>State that the class writes to a stream itself. It cannot travel, so the class is refused.
 * </ul>
 */
final class TransientState {
  private final Class<?> type;
  private final List<Cache> caches = new ArrayList<>();

  /** The parents' come first. */
  private final List<MethodHandle> readObjects = new ArrayList<>();

  private final List<MethodHandle> writeObjects = new ArrayList<>();

  private record Cache(Access.Slot slot, @Nullable Object empty) {}

  /** Whether its own way of writing itself looks at a transient field. */
  private final boolean streamsState;

  TransientState(Class<?> type) {
    this.type = type;
    List<Class<?>> classes =
        Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
            .filter(
                each -> each.getClassLoader() != null || !Throwable.class.isAssignableFrom(each))
            .toList();
    List<Field> fields =
        classes.stream()
            .flatMap(each -> Stream.of(each.getDeclaredFields()))
            .filter(TransientState::isTransient)
            .toList();
    if (fields.isEmpty()) {
      streamsState = false;
      return;
    }
    var use = new FieldUse(type);
    streamsState = fields.stream().anyMatch(use::isStreamed);
    if (streamsState && Externalizable.class.isAssignableFrom(type)) {
      throw refusal("writeExternal");
    }
    for (Field field : fields) {
      if (!Modifier.isFinal(field.getModifiers())
          && use.isDerived(field)
          && field.trySetAccessible()) {
        caches.add(new Cache(Access.slot(field), Types.zeroOf(field.getType())));
      }
    }
    for (Class<?> each : classes) {
      // A subclass may look after its parent's fields. The JDK's classes look after their own.
      boolean hasAPart =
          each.getClassLoader() != null
              || fields.stream().anyMatch(field -> field.getDeclaringClass() == each);
      if (hasAPart
          && each != SimpleTimeZone.class) { // It writes its ordinary fields twice, for JDK 1.1.
        Access.streamHook(each, "readObject").ifPresent(hook -> readObjects.add(0, hook));
        Access.streamHook(each, "writeObject")
            .filter(hook -> streamsState)
            .ifPresent(writeObjects::add);
      }
    }
  }

  private static boolean isTransient(Field field) {
    return Modifier.isTransient(field.getModifiers()) && !Modifier.isStatic(field.getModifiers());
  }

  /** Whether {@link #checkSendable} may refuse an object. */
  boolean needsChecking() {
    return !writeObjects.isEmpty();
  }

  boolean needsReadObject() {
    return !readObjects.isEmpty();
  }

  /** Empties the caches of an object whose constructor has run. */
  void clear(Object bean) {
    for (int i = 0; i < caches.size(); i++) {
      try {
        caches.get(i).slot().set(bean, caches.get(i).empty());
      } catch (Throwable e) {
        throw CodecException.about(type, e);
      }
    }
  }

  /**
   * Throws {@link CodecException} if the object has state that only its {@code writeObject} can
   * send.
   */
  void checkSendable(Object bean) {
    for (int i = 0; i < writeObjects.size(); i++) {
      try {
        var probe = new Probe();
        writeObjects.get(i).invoke(bean, probe);
        if (probe.hasData()) {
          throw refusal("writeObject");
        }
      } catch (Throwable e) {
        throw CodecException.about(type, e);
      }
    }
  }

  /**
   * Lets an object whose fields are set work out the rest.
   *
   * @param setFieldsOf gives a class's fields the values that were sent, once more, as a {@code
   *     readObject} may assign defaults before it reads them
   */
  void restore(Object bean, Consumer<Class<?>> setFieldsOf) {
    for (MethodHandle readObject : readObjects) {
      Runnable setFieldsAgain = () -> setFieldsOf.accept(readObject.type().parameterType(0));
      try {
        readObject.invoke(bean, new FieldsOnly(setFieldsAgain));
      } catch (EOFException wantsMore) {
        if (streamsState) {
          throw refusal("readObject");
        }
        setFieldsAgain.run(); // What it misses is a version number or the like.
      } catch (Throwable e) {
        throw CodecException.about(type, e);
      }
    }
  }

  private CodecException refusal(String method) {
    return new CodecException(
        "class %s keeps its state in transient fields, which its %s handles and Hessian cannot carry"
            .formatted(type.getName(), method));
  }

  /** Notes whether anything but the ordinary fields is written. */
  private static final class Probe extends ObjectOutputStream {
    private final ByteArrayOutputStream written;
    private final int header;

    Probe() throws IOException {
      this(new ByteArrayOutputStream());
    }

    private Probe(ByteArrayOutputStream written) throws IOException {
      super(written);
      this.written = written;
      this.header = written.size();
      enableReplaceObject(true);
    }

    boolean hasData() throws IOException {
      flush();
      return written.size() > header;
    }

    @Override
    public void defaultWriteObject() {}

    @Override
    public PutField putFields() throws IOException {
      throw new NotSerializableException("its writeObject sends other fields than it has");
    }

    /** A byte for the null is enough to tell, and nothing else gets serialized. */
    @Override
    protected @Nullable Object replaceObject(Object written) {
      return null;
    }
  }

  /** A stream whose ordinary fields have been read already, and that holds nothing else. */
  private static final class FieldsOnly extends ObjectInputStream {
    private final Runnable setFields;

    FieldsOnly(Runnable setFields) throws IOException {
      super(
          new ByteArrayInputStream(
              new byte[] {(byte) 0xac, (byte) 0xed, 0, 5})); // The header of a stream.
      this.setFields = setFields;
    }

    @Override
    public void defaultReadObject() {
      setFields.run();
    }

    @Override
    public void registerValidation(ObjectInputValidation check, int priority)
        throws InvalidObjectException {
      check.validateObject();
    }

    @Override
    public GetField readFields() throws EOFException {
      throw new EOFException();
    }
  }
}
