package io.covey.netty.internal.hessian;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The class definitions and type names of one body, which later values refer to by number. */
final class Definitions {
  private static final int MAX_NAMES = 65_536;
  private static final int LONGEST_KEPT = 8192;

  private final WireInput in;
  private final Footprint footprint;
  private final List<Definition> classes = new ArrayList<>();
  private final List<TypeName> types = new ArrayList<>();

  /** A class as the peer has it, with either its form here or the reason why it has none. */
  @SuppressWarnings("ArrayRecordComponent")
  record Definition(
      String name,
      String[] fields,
      int[] positions,
      @Nullable Form form,
      @Nullable CodecException refusal) {
    /** JavaScript clients send a plain object as a {@code java.lang.Object} with fields. */
    boolean standsForAMap() {
      return fields.length > 0
          && (form == null ? name.equals(Object.class.getName()) : form.type == Object.class);
    }
  }

  /** A definition that has been read before, and the bytes that follow its name. */
  @SuppressWarnings("ArrayRecordComponent")
  record Known(Definition definition, byte[] encoded) {}

  /** The type of a list or map, with either its class here or the reason why it has none. */
  record TypeName(@Nullable Class<?> type, @Nullable CodecException refusal, boolean isArray) {
    static final TypeName NONE = new TypeName(null, null, false);
  }

  Definitions(WireInput in, Footprint footprint) {
    this.in = in;
    this.footprint = footprint;
  }

  int classCount() {
    return classes.size();
  }

  int typeCount() {
    return types.size();
  }

  /** Forgets all but the first classes and types. */
  void keepOnly(int classCount, int typeCount) {
    classes.subList(classCount, classes.size()).clear();
    types.subList(typeCount, types.size()).clear();
  }

  Definition get(int number) {
    return at(classes, number, "class");
  }

  /** Reads a definition, whose tag has been taken. */
  void readClass(Catalog catalog) {
    countName();
    String name = in.string();
    Known known = catalog.definitions.get(name);
    if (known != null && in.take(known.encoded())) {
      countFields(known.definition().fields().length);
      classes.add(known.definition());
      return;
    }
    int start = in.position();
    String[] fields = new String[countFields(in.integer())];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = in.string();
    }
    Definition definition = define(name, fields, catalog);
    // Only allowed classes are kept, so a peer cannot fill the catalog with names.
    if (definition.form() != null && in.position() - start <= LONGEST_KEPT) {
      catalog.definitions.put(name, new Known(definition, in.since(start)));
    }
    classes.add(definition);
  }

  private int countFields(int count) {
    footprint.add((long) in.claim(count, "a class", "fields") * Footprint.COMPOUND);
    return count;
  }

  private static Definition define(String name, String[] fields, Catalog catalog) {
    // In its compact mode, hessian-lite declares no field for a date or a time, and then sends one.
    boolean compact = fields.length == 0 && TimeValues.isSentAsOneNumber(name);
    try {
      Form form = compact ? TimeValues.fromOneNumber(name) : catalog.formToRead(name);
      return new Definition(name, fields, compact ? new int[1] : form.match(fields), form, null);
    } catch (CodecException refusal) {
      return new Definition(name, fields, new int[0], null, refusal);
    }
  }

  TypeName readType(Catalog catalog) {
    if (!WireInput.isString(in.peek())) {
      return at(types, in.integer(), "type");
    }
    String name = in.string();
    countName();
    TypeName type;
    try {
      type =
          name.isEmpty()
              ? TypeName.NONE
              : new TypeName(catalog.named(name), null, name.startsWith("["));
    } catch (CodecException refusal) {
      type = new TypeName(null, refusal, name.startsWith("["));
    }
    types.add(type);
    return type;
  }

  private void countName() {
    footprint.add(Footprint.DEFINITION);
    if (classes.size() + types.size() >= MAX_NAMES) {
      throw new CodecException("it names more than " + MAX_NAMES + " classes");
    }
  }

  private static <T> T at(List<T> known, int number, String what) {
    if (number < 0 || number >= known.size()) {
      throw new CodecException("it refers to " + what + " " + number + " of " + known.size());
    }
    return known.get(number);
  }
}
