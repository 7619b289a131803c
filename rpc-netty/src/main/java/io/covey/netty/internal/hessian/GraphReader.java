package io.covey.netty.internal.hessian;

import static java.util.Objects.requireNonNull;

import io.covey.netty.internal.hessian.BackReferences.Lost;
import io.covey.netty.internal.hessian.BackReferences.Unbuilt;
import io.covey.netty.internal.hessian.Definitions.Definition;
import io.covey.netty.internal.hessian.Definitions.TypeName;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lists, maps and objects of one body, each by the type that is declared for its place.
 *
 * <p>A field that this side does not have is skipped. Its value is still built where possible,
 * because a later field may refer back to it. A refused class in a skipped field is an error only
 * if a later field does refer to it.
 */
final class GraphReader {
  private static final int UNTIL_END = -1;

  private final WireInput in;
  private final Footprint footprint;
  private final Hashing hashing = new Hashing();
  private final BackReferences references = new BackReferences(hashing);
  private final Definitions definitions;
  private final Rewind rewind;
  private final FieldReader fieldReader;
  private Catalog catalog;
  private boolean inException;
  private boolean skipping;
  private int depth;

  /** The latest reason for which something was dropped while skipping. */
  private @Nullable Lost lastLoss;

  /** The latest container that ended up with fewer items than were sent. */
  private @Nullable Object shortOfItems;

  GraphReader(WireInput in, Catalog catalog, Footprint footprint) {
    this.footprint = footprint;
    this.in = in;
    this.definitions = new Definitions(in, footprint);
    this.fieldReader = new FieldReader(this, in, references, footprint);
    this.rewind = new Rewind(in, definitions, references);
    this.catalog = catalog;
  }

  static boolean isCompound(int tag) {
    return (tag >= 0x60 && tag <= 0x7f)
        || (tag >= 'U' && tag <= 'X')
        || tag == 'C'
        || tag == 'O'
        || tag == 'H'
        || tag == 'M'
        || tag == 'Q';
  }

  HessianReader.Numbering numbering() {
    return new HessianReader.Numbering(
        references.count(), definitions.classCount(), definitions.typeCount());
  }

  Hashing hashing() {
    return hashing;
  }

  /**
   * Uses up one object number, for an attachment map that {@link HessianReader} has read itself.
   */
  void skipNumber() {
    references.finish(references.begin(null), Map.of());
  }

  @Nullable Object readWhole(Catalog catalog, Declared declared, boolean exception) {
    this.catalog = catalog;
    this.inException = exception;
    Object value = read(declared);
    references.settle();
    return value;
  }

  int depth() {
    return depth;
  }

  @Nullable Object read(Declared declared) {
    int tag = in.next();
    for (; tag == 'C'; tag = in.next()) {
      definitions.readClass(catalog);
    }
    footprint.add(declared.raw.isPrimitive() ? 0 : Footprint.SLOT);
    if (tag == 'N') {
      return null;
    } else if (!isCompound(tag)) {
      footprint.add(declared.raw.isPrimitive() ? 0 : Footprint.SCALAR);
      return Scalars.convert(in.scalar(tag), declared);
    } else if (tag == 'Q') {
      Object shared = references.get(in.integer(), declared);
      return shared instanceof Lost lost ? lose(lost.why()) : shared;
    }
    HessianReader.checkDepth(++depth);
    footprint.add(Footprint.COMPOUND);
    int number = references.count();
    Lost earlierLoss = lastLoss;
    Object value;
    if (tag == 'O' || (tag >= 0x60 && tag <= 0x6f)) {
      value = readObject(definitions.get(tag == 'O' ? in.integer() : tag - 0x60), declared);
    } else {
      value = readWithoutLoss(tag, declared);
    }
    @SuppressWarnings("ReferenceEquality")
    boolean whole = value != null && lastLoss == earlierLoss;
    references.finish(number, requireNonNull(whole ? value : lastLoss));
    depth--;
    return value == null ? null : declared.require(value);
  }

  /** Reads a list or a map by its type arguments, or if that loses anything, as it was sent. */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable Object readWithoutLoss(int tag, Declared declared) {
    Declared asSent = declared.asSent();
    if (asSent != declared) {
      Rewind.Mark start = rewind.mark();
      int ownDepth = depth;
      boolean wasSkipping = skipping;
      CodecException loss;
      try {
        Object value = readListOrMap(tag, declared);
        if (value == null || value != shortOfItems) {
          return value;
        }
        loss =
            new CodecException(
                "items of a set or map become equal as " + declared.element().raw.getName());
      } catch (CodecException e) {
        if (!declared.isHint()) {
          throw e;
        }
        loss = e;
      }
      if (!rewind.to(start)) {
        throw loss;
      }
      depth = ownDepth;
      skipping = wasSkipping;
    }
    Object value = readListOrMap(tag, asSent);
    if (value != null && value == shortOfItems && value.getClass().getClassLoader() != null) {
      return lose(
          new CodecException(
              "class "
                  + value.getClass().getName()
                  + " does not keep all the items that were sent"));
    }
    return value;
  }

  private @Nullable Object readListOrMap(int tag, Declared declared) {
    return tag == 'H' || tag == 'M'
        ? readMap(tag == 'M' ? readType() : TypeName.NONE, declared)
        : readList(tag, declared);
  }

  /**
   * Reads a value that is not needed, such as that of an unknown field. If it cannot be built, the
   * object that holds it is still complete.
   */
  @Nullable Object skip() {
    boolean wasSkipping = skipping;
    Lost earlierLoss = lastLoss;
    skipping = true;
    Object value = read(catalog.anything);
    skipping = wasSkipping;
    lastLoss = earlierLoss;
    return value;
  }

  private @Nullable Object lose(CodecException why) {
    if (!skipping) {
      throw why;
    }
    lastLoss = new Lost(why);
    return null;
  }

  TypeName readType() {
    return definitions.readType(catalog);
  }

  /** A list whose class is refused or unknown arrives as a plain one. */
  private @Nullable Object readList(int tag, Declared declared) {
    TypeName name =
        tag == 'U' || tag == 'V' || (tag >= 0x70 && tag <= 0x77) ? readType() : TypeName.NONE;
    Class<?> sent = name.type();
    if (name.isArray() && name.refusal() != null && !declared.raw.isArray()) {
      lose(name.refusal());
    }
    int length =
        tag == 'U' || tag == 'W'
            ? UNTIL_END
            : in.claim(tag >= 0x70 ? tag & 7 : in.integer(), "a list", "elements");
    return readItems(sent, length, declared);
  }

  private @Nullable Object readItems(@Nullable Class<?> sent, int length, Declared declared) {
    if (sent != null && sent.isArray() && declared.raw.isAssignableFrom(sent)) {
      return readArray(declared.as(sent), length);
    } else if (declared.raw.isArray()) {
      return readArray(declared, length);
    }
    Object collection = catalog.containers.collection(sent, declared);
    var converter =
        collection == null ? Containers.converter(declared.raw, Collection.class) : null;
    if (converter != null) {
      collection =
          Set.class.isAssignableFrom(declared.raw) ? new LinkedHashSet<>() : new ArrayList<>();
    } else if (collection == null) {
      return readItems(sent, length, withoutHint(declared, "a list"));
    }
    Declared element = contentsOf(collection, declared).element();
    Filling filling = startFilling(collection, converter);
    int overhead = collection instanceof RandomAccess ? 0 : Footprint.ENTRY;
    for (int i = 0; length == UNTIL_END ? !in.take('Z') : i < length; i++) {
      footprint.add(overhead);
      filling.add(read(element), null);
    }
    return finishFilling(collection, filling, converter);
  }

  private static Declared withoutHint(Declared unfit, String found) {
    if (!unfit.isHint()) {
      throw unfit.mismatch(found);
    }
    return unfit.withoutHint();
  }

  private Filling startFilling(
      Object container, @Nullable Function<Object, @Nullable Object> converter) {
    references.begin(converter == null ? container : null);
    return new Filling(container, references, hashing);
  }

  private @Nullable Object finishFilling(
      Object container, Filling filling, @Nullable Function<Object, @Nullable Object> converter) {
    if (converter == null) {
      filling.finish();
      shortOfItems = filling.hasLostItems() ? container : null;
      return container;
    } else if (filling.awaitsItems()) {
      throw new CodecException(
          "an immutable collection holds something that is still waiting for it");
    }
    Object built =
        build(
            () -> Containers.inTheSameOrder(container, requireNonNull(converter.apply(container))));
    shortOfItems = filling.hasLostItems() ? built : null;
    return built;
  }

  /**
   * The type that declares a container's items. An application's own class, such as {@code Orders
   * extends ArrayList<Order>}, may be more precise than the declared type.
   */
  private static Declared contentsOf(Object container, Declared declared) {
    Class<?> type = container.getClass();
    return type.getTypeParameters().length == 0 && type.getClassLoader() != null
        ? declared.as(type)
        : declared;
  }

  private Object readArray(Declared type, int length) {
    Class<?> component = type.raw.getComponentType();
    Declared element = type.element();
    if (length == UNTIL_END) {
      references.begin(null);
      List<@Nullable Object> elements = new ArrayList<>();
      while (!in.take('Z')) {
        footprint.add(Footprint.SCALAR);
        elements.add(read(element));
      }
      Object array = Array.newInstance(component, elements.size());
      for (int i = 0; i < elements.size(); i++) {
        store(array, i, elements.get(i));
      }
      return array;
    }
    boolean wide = component == long.class || component == double.class;
    footprint.add((long) length * (wide ? Long.BYTES : Integer.BYTES));
    Object array = Array.newInstance(component, length);
    references.begin(array);
    for (int i = 0; i < length; i++) {
      store(array, i, read(element));
    }
    return array;
  }

  private void store(Object array, int index, @Nullable Object element) {
    if (element instanceof Unbuilt) {
      references.later(() -> store(array, index, references.built(element)));
    } else if (array instanceof Object[] objects) {
      objects[index] = element;
    } else if (element != null) {
      Array.set(array, index, element);
    }
  }

  /**
   * A map stands for an object if it names the object's class, or if that class is declared. A map
   * whose class is refused or unknown arrives as a plain one, where one may stand.
   */
  private @Nullable Object readMap(TypeName name, Declared declared) {
    Class<?> sent = name.type() == Object.class ? null : name.type();
    if (sent != null && !Map.class.isAssignableFrom(sent)) {
      return readMapAsObject(
          sent,
          declared.isHint() && declared.boxed.isAssignableFrom(sent)
              ? declared.enforced()
              : declared.withoutHint());
    }
    boolean named = sent != null || name.refusal() != null;
    if (!Map.class.isAssignableFrom(declared.raw)
        && !declared.raw.isAssignableFrom(HashMap.class)) {
      if (declared.isHint() && (named || !canBeMadeFromAMap(declared.raw))) {
        return readMap(name, declared.withoutHint());
      } else if (name.refusal() != null) {
        throw name.refusal();
      }
      return readMapAsObject(declared.raw, declared);
    }
    Object map =
        catalog.containers.map(name.refusal() == null ? sent : LinkedHashMap.class, declared);
    var converter = map == null ? Containers.converter(declared.raw, Map.class) : null;
    if (converter != null) {
      map = new LinkedHashMap<>();
    } else if (map == null) {
      return readMap(name, withoutHint(declared, "a map"));
    }
    Declared contents = contentsOf(map, declared);
    Filling filling = startFilling(map, converter);
    while (!in.take('Z')) {
      footprint.add(Footprint.ENTRY);
      filling.add(read(contents.element()), read(contents.mapValue()));
    }
    return finishFilling(map, filling, converter);
  }

  /** The JDK's classes are left out: a map among strings or dates was not meant to be one. */
  private static boolean canBeMadeFromAMap(Class<?> type) {
    return type.getClassLoader() != null
        && (type.isEnum() || !Modifier.isAbstract(type.getModifiers()));
  }

  private @Nullable Object readMapAsObject(Class<?> type, Declared declared) {
    if (Modifier.isAbstract(type.getModifiers()) && !type.isEnum()) {
      throw declared.mismatch("a map");
    }
    return fieldReader.readAll(catalog.formToRead(type), null, declared);
  }

  private @Nullable Object readObjectAsMap(String[] fields, Declared declared) {
    boolean isBean = !Map.class.isAssignableFrom(declared.raw) && canBeMadeFromAMap(declared.raw);
    if (isBean) {
      Form form = catalog.formToRead(declared.raw);
      return fieldReader.readAll(form, form.match(fields), declared);
    }
    Object map =
        Objects.requireNonNullElseGet(
            catalog.containers.map(LinkedHashMap.class, declared), LinkedHashMap::new);
    Filling filling = startFilling(map, null);
    for (String field : fields) {
      footprint.add(Footprint.ENTRY);
      filling.add(Scalars.convert(field, declared.element()), read(declared.mapValue()));
    }
    return finishFilling(map, filling, null);
  }

  private @Nullable Object readObject(Definition definition, Declared declared) {
    if (definition.standsForAMap()) {
      return readObjectAsMap(definition.fields(), declared);
    } else if (definition.form() != null) {
      return fieldReader.readAll(definition.form(), definition.positions(), declared);
    }
    CodecException refusal = requireNonNull(definition.refusal());
    boolean standsIn = inException && List.of(definition.fields()).contains(StandIn.MESSAGE);
    if (!standsIn) {
      lose(refusal);
    }
    references.begin(null);
    var fields = new HashMap<String, @Nullable Object>();
    for (String field : definition.fields()) {
      fields.put(field, skip());
    }
    return standsIn ? StandIn.ofRefused(definition.name(), fields, refusal) : null;
  }

  /** Null if that fails for a value that is being skipped. */
  @Nullable Object build(Supplier<Object> builder) {
    try {
      return builder.get();
    } catch (CodecException e) {
      return lose(e);
    }
  }
}
