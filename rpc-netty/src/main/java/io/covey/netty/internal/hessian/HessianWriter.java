package io.covey.netty.internal.hessian;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes one body, or a part of one. Reused; confined to a thread. */
public final class HessianWriter {
  private final WireOutput out = new WireOutput();
  private final IdentityHashMap<Object, Integer> objects = new IdentityHashMap<>();
  private final IdentityHashMap<Object, @Nullable Object> replacements = new IdentityHashMap<>(2);
  private final Map<Form, Integer> classes = new HashMap<>();
  private final Map<String, Integer> types = new HashMap<>();
  private @Nullable Catalog catalog;
  private @Nullable Predicate<Class<?>> sentExceptions;
  private int objectCount;
  private int classCount;
  private int typeCount;
  private int depth;

  HessianWriter() {}

  void open(Catalog catalog) {
    this.catalog = catalog;
  }

  /** Returns what was written and forgets it. */
  byte[] finish() {
    if (!objects.isEmpty()) {
      objects.clear();
    }
    catalog = null; // An idle writer must not keep a service's classes loaded.
    replacements.clear();
    classes.clear();
    types.clear();
    objectCount = 0;
    classCount = 0;
    typeCount = 0;
    return out.drain();
  }

  /** Numbers what follows as if it came after bytes that another writer made. */
  void continueAfter(HessianReader.Numbering earlier) {
    objectCount = earlier.objects();
    classCount = earlier.classes();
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
      writePairs(entries);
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

  @SuppressWarnings("JavaUtilDate")
  public void writeObject(@Nullable Object value) {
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
    } else if (value instanceof Character || value instanceof StringBuilder) {
      out.string(value.toString());
    } else if (value instanceof char[] chars) {
      out.string(new String(chars));
    } else if (value.getClass() == Date.class) {
      out.date(((Date) value).getTime());
    } else if (objects.containsKey(value)) {
      out.tag('Q');
      out.int32(requireNonNull(objects.get(value)));
    } else {
      HessianReader.checkDepth(++depth);
      writeCompound(value, requireNonNull(catalog));
      depth--;
    }
  }

  private void writeCompound(Object value, Catalog catalog) {
    Class<?> type = value.getClass();
    if (type.isArray()) {
      int length = Array.getLength(value);
      beginList(value, catalog.containerName(type), length);
      for (int i = 0; i < length; i++) {
        writeObject(value instanceof Object[] array ? array[i] : Array.get(value, i));
      }
    } else if (value instanceof Collection<?> collection && !(value instanceof EnumSet)) {
      Object[] elements = collection.toArray(); // A concurrent one may change its size meanwhile.
      beginList(value, containerName(value, catalog), elements.length);
      for (Object element : elements) {
        writeObject(element);
      }
    } else if (value instanceof Map<?, ?> map) {
      objects.put(value, objectCount++);
      writeMapBegin(containerName(value, catalog));
      writePairs(map);
      writeMapEnd();
    } else if (value instanceof Throwable exception && needsStandIn(type)) {
      writeObject(replacements.computeIfAbsent(value, original -> StandIn.of(exception)));
    } else {
      Form form = catalog.form(type);
      Object sent =
          form instanceof BeanForm bean && bean.replaces()
              ? replacements.computeIfAbsent(value, bean::replace)
              : value;
      if (sent != null && sent.getClass() == type) {
        objects.put(value, objectCount++);
        writeFields(sent, form);
      } else {
        writeObject(sent);
      }
    }
  }

  private boolean needsStandIn(Class<?> type) {
    return sentExceptions != null && type != RuntimeException.class && !sentExceptions.test(type);
  }

  private static String containerName(Object container, Catalog catalog) {
    return Containers.hasComparator(container)
        ? Containers.substituteName(container.getClass(), false)
        : catalog.containerName(container.getClass());
  }

  private void writePairs(Map<?, ?> map) {
    map.forEach(
        (key, value) -> {
          writeObject(key);
          writeObject(value);
        });
  }

  private void beginList(Object list, String type, int length) {
    objects.put(list, objectCount++);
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

  private void writeFields(Object value, Form form) {
    Integer number = classes.get(form);
    if (number == null) {
      number = classCount++;
      classes.put(form, number);
      out.tag('C');
      out.string(form.wireName);
      out.int32(form.fieldNames.size());
      form.fieldNames.forEach(out::string);
    }
    if (number < 16) {
      out.tag(0x60 + number);
    } else {
      out.tag('O');
      out.int32(number);
    }
    for (Object field : form.split(value)) {
      writeObject(field);
    }
  }
}
