package io.covey.netty.internal.hessian;

import static java.util.Objects.requireNonNull;

import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.buffer.SpareArrays;
import io.covey.netty.internal.hessian.Declared.Layout;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.EnumSet;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes one body, or a part of one. Reused; confined to a thread. */
public final class HessianWriter {
  private final WireOutput out;
  private final FieldWriter fields;
  private final SentObjects objects = new SentObjects();
  private final IdentityHashMap<Object, @Nullable Object> replacements = new IdentityHashMap<>(2);
  private final IdentityHashMap<Object, Class<?>> substitutes = new IdentityHashMap<>(2);

  /** In the order of their numbers, which begin after {@link #earlierClasses}. */
  private final List<Form> classes = new ArrayList<>();

  private final Map<String, Integer> types = new HashMap<>();
  private @Nullable Catalog catalog;
  private @Nullable Predicate<Class<?>> sentExceptions;
  private int objectCount;
  private int earlierClasses;
  private int typeCount;
  private int depth;
  private boolean forACopy;

  HessianWriter(SpareArrays spares) {
    this.out = new WireOutput(spares);
    this.fields = new FieldWriter(this, out);
  }

  void open(Catalog catalog) {
    this.catalog = catalog;
    forACopy = false;
  }

  /** Returns what was written and forgets it. */
  Bytes finish() {
    objects.clear();
    catalog = null; // An idle writer must not keep a service's classes loaded.
    replacements.clear();
    substitutes.clear();
    classes.clear();
    types.clear();
    objectCount = 0;
    earlierClasses = 0;
    typeCount = 0;
    return out.drain();
  }

  /** Numbers what follows as if it came after bytes that another writer made. */
  void continueAfter(HessianReader.Numbering earlier) {
    objectCount = earlier.objects();
    earlierClasses = earlier.classes();
    typeCount = earlier.types();
  }

  public void writeInt(int value) {
    out.int32(value);
  }

  public void writeString(@Nullable String text) {
    writeObject(text);
  }

  /** Begins a map that nothing refers back to; {@link #writeEntries} gives it its number. */
  public void writeMapBegin(@Nullable String type) {
    if (type == null || type.isEmpty()) {
      out.tag('H');
    } else {
      out.tag('M');
      writeType(type);
    }
  }

  public void writeMapEnd() {
    out.tag('Z');
  }

  /** Writes entries of a map that has been begun, but has not been given its number yet. */
  void writeEntries(Map<String, ?> entries) {
    objectCount++;
    if (!entries.isEmpty()) {
      writePairs(entries, anything());
    }
  }

  /**
   * Writes an exception, with a stand-in for each exception in it whose class is not to be sent.
   *
   * @return whether it needed any stand-in
   */
  boolean writeException(Throwable exception, Predicate<Class<?>> sent) {
    sentExceptions = sent;
    writeObject(exception);
    sentExceptions = null;
    return replacements.keySet().stream().anyMatch(Throwable.class::isInstance);
  }

  public void writeObject(@Nullable Object value) {
    write(value, anything());
  }

  private Declared anything() {
    return requireNonNull(catalog).anything;
  }

  /**
   * For a copy in process, where the original can be passed instead. Refuses streams and iterators,
   * which writing would use up, and what would lose its comparator.
   */
  void forACopy() {
    forACopy = true;
  }

  /** The declared type chooses among the forms of a value, since the peer reads it by that type. */
  @SuppressWarnings("JavaUtilDate")
  void write(@Nullable Object value, Declared declared) {
    if (value == null) {
      out.tag('N');
    } else if (value instanceof String text) {
      out.string(text);
    } else if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      out.int32(((Number) value).intValue());
    } else if (value instanceof Long number) {
      out.int64(number);
    } else if (value instanceof Boolean flag) {
      out.tag(flag ? 'T' : 'F');
    } else if (value instanceof Double number) {
      out.float64(number);
    } else if (value instanceof Float number) {
      out.float32(number);
    } else if (value instanceof byte[] bytes) {
      out.binary(bytes);
    } else if (value instanceof Character
        || ((value instanceof StringBuilder || value instanceof StringBuffer)
            && declared.raw.isAssignableFrom(String.class))) {
      out.string(value.toString());
    } else if (value instanceof char[] chars) {
      out.string(new String(chars));
    } else if (value instanceof Date date && JdkValues.sentClassOf(date) == Date.class) {
      SubclassedDates.checkNothingIsLost(date, declared);
      out.date(date.getTime());
    } else {
      writeOrReferTo(value, declared);
    }
  }

  private void writeOrReferTo(Object value, Declared declared) {
    Layout usual = declared.writtenAs(value.getClass());
    int number = objects.numberOf(value);
    if (number != SentObjects.UNSENT && (usual != null || !needsToBeSentAgain(value, declared))) {
      out.tag('Q');
      out.int32(number);
      return;
    }
    HessianReader.checkDepth(++depth);
    if (usual == null) {
      writeCompound(value, declared, requireNonNull(catalog));
    } else {
      writeFields(value, value, usual, declared);
    }
    depth--;
  }

  /** A container that has gone as a plain one cannot stand where its own class is declared. */
  private boolean needsToBeSentAgain(Object value, Declared declared) {
    Class<?> sentAs = substitutes.isEmpty() ? null : substitutes.get(value);
    return sentAs != null
        && !declared.raw.isAssignableFrom(sentAs)
        && substitutes.remove(value) != null;
  }

  private void writeCompound(Object value, Declared declared, Catalog catalog) {
    Class<?> type = value.getClass();
    if (type.isArray()) {
      writeArray(
          value,
          declared.raw.isInstance(value) && declared.raw.isArray() ? declared : null,
          catalog);
    } else if ((value instanceof Collection<?> && !(value instanceof EnumSet))
        || value instanceof Map<?, ?>) {
      writeContainer(value, declared, catalog);
    } else if (value instanceof Throwable exception && needsStandIn(type)) {
      writeObject(replacements.computeIfAbsent(value, original -> StandIn.of(exception)));
    } else if (!forACopy && isStream(value, declared)) {
      writeStream(value);
    } else {
      Form form = catalog.form(value instanceof Date date ? JdkValues.sentClassOf(date) : type);
      Object sent =
          form instanceof BeanForm bean && bean.replaces()
              ? replacements.computeIfAbsent(value, bean::replace)
              : value;
      if (sent != null && sent.getClass() == type) {
        if (!(value instanceof Throwable
                || isStream(value, declared)
                || (form instanceof BeanForm bean && bean.replaces()))
            && form.type == type) {
          declared.noteWritten(form);
        }
        writeFields(value, sent, declared.layoutOf(form), declared);
      } else {
        write(sent, declared);
      }
    }
  }

  private void writeArray(Object array, @Nullable Declared declared, Catalog catalog) {
    Class<?> type = array.getClass();
    int length = Array.getLength(array);
    // The peer needs no permission for the class that it has declared itself.
    beginList(
        array,
        declared != null && declared.raw == type && !catalog.allows(type)
            ? Catalog.wireName(type)
            : catalog.containerName(type),
        length);
    Declared element = declared == null ? catalog.anything : declared.element();
    for (int i = 0; i < length; i++) {
      write(array instanceof Object[] objects ? objects[i] : Array.get(array, i), element);
    }
  }

  private void writeContainer(Object container, Declared declared, Catalog catalog) {
    if (forACopy && Containers.hasComparator(container)) {
      throw new CodecException("a comparator cannot be copied");
    }
    Object replacement = replacementOf(container, declared, catalog);
    if (replacement != null) {
      write(replacement, declared);
      return;
    }
    Class<?> type = container.getClass();
    String name = containerName(container, catalog);
    if (type != ArrayList.class && type != HashMap.class && !name.equals(type.getName())) {
      Class<?> plain = Containers.substitute(type, !Containers.hasComparator(container));
      if (declared.raw.isAssignableFrom(plain)
          && objects.numberOf(container) == SentObjects.UNSENT) {
        substitutes.put(container, plain);
      }
    }
    if (container instanceof Collection<?> collection) {
      Object[] elements = collection.toArray(); // A concurrent one may change its size meanwhile.
      beginList(container, name, elements.length);
      Declared elementType = declared.element();
      for (Object element : elements) {
        write(element, elementType);
      }
    } else {
      objects.add(container, objectCount++);
      writeMapBegin(name);
      writePairs((Map<?, ?>) container, declared);
      writeMapEnd();
    }
  }

  /**
   * What a library's collection wants to be sent as, or null. One that would go as a plain
   * collection still does if that fits, because the peer may not have the library.
   */
  private @Nullable Object replacementOf(Object container, Declared declared, Catalog catalog) {
    Class<?> type = container.getClass();
    Method hook = catalog.containers.writeReplace(type).orElse(null);
    if (hook == null
        || (!catalog.containers.keepsItsClass(type) && Containers.admitsPlain(declared.raw))) {
      return null;
    }
    Object replacement =
        replacements.computeIfAbsent(container, original -> Access.call(hook, original));
    boolean usable =
        replacement != null
            && replacement.getClass() != type
            && (replacement instanceof Collection<?>
                || replacement instanceof Map<?, ?>
                || catalog.allows(replacement.getClass()));
    return usable ? replacement : null;
  }

  private static boolean isStream(Object value, Declared declared) {
    return (declared.raw == Iterator.class
            || declared.raw == Enumeration.class
            || declared.raw == InputStream.class)
        && declared.raw.isInstance(value);
  }

  /** Dubbo reads an iterator only from a list without a length. */
  private void writeStream(Object stream) {
    if (stream instanceof InputStream bytes) {
      try {
        out.binary(bytes.readAllBytes());
      } catch (IOException e) {
        throw CodecException.about(stream.getClass(), e);
      }
      return;
    }
    objects.add(stream, objectCount++);
    out.tag('W');
    (stream instanceof Enumeration<?> older ? older.asIterator() : (Iterator<?>) stream)
        .forEachRemaining(this::writeObject);
    out.tag('Z');
  }

  private boolean needsStandIn(Class<?> type) {
    return sentExceptions != null && type != RuntimeException.class && !sentExceptions.test(type);
  }

  private static String containerName(Object container, Catalog catalog) {
    return Containers.hasComparator(container)
        ? Containers.substituteName(container.getClass(), false)
        : catalog.containerName(container.getClass());
  }

  private void writePairs(Map<?, ?> map, Declared declared) {
    map.forEach(
        (key, value) -> {
          write(key, declared.element());
          write(value, declared.mapValue());
        });
  }

  private void beginList(Object list, String type, int length) {
    objects.add(list, objectCount++);
    boolean compact = length < 8;
    if (type.isEmpty()) {
      out.tag(compact ? 0x78 + length : 'X');
    } else {
      out.tag(compact ? 0x70 + length : 'V');
      writeType(type);
    }
    if (!compact) {
      out.int32(length);
    }
  }

  private void writeType(String type) {
    Integer number = types.putIfAbsent(type, typeCount);
    if (number == null) {
      typeCount++;
      out.string(type);
    } else {
      out.int32(number);
    }
  }

  /** Later references to the original lead to what is sent for it, which mostly is the same. */
  private void writeFields(Object original, Object sent, Layout usual, Declared declared) {
    Form form = usual.form() instanceof BeanForm bean ? bean.toSend(sent) : usual.form();

    objects.add(original, objectCount++);
    beginObject(form);
    fields.writeAll(sent, form == usual.form() ? usual : declared.layoutOf(form), depth);
  }

  private void beginObject(Form form) {
    int position = 0;
    while (position < classes.size() && classes.get(position) != form) {
      position++;
    }
    if (position == classes.size()) {
      classes.add(form);
      out.raw(form.definition);
    }
    int number = earlierClasses + position;
    if (number < 16) {
      out.tag(0x60 + number);
    } else {
      out.tag('O');
      out.int32(number);
    }
  }
}
