package io.covey.netty.internal.hessian;

import io.covey.internal.reflect.Types;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A declared type with its type variables resolved, such as {@code List<Order>}. A {@link Catalog}
 * holds one of each, so they are compared by identity, and what is derived from one is worked out
 * once. Thread-safe.
 *
 * <p>A type that comes from a type argument is only a hint, since Java does not enforce it: a
 * {@code Map<String, String>} of a database row may hold a timestamp. A value is converted to a
 * hint if that loses nothing, and else stays as it was sent.
 */
public final class Declared {
  public final Class<?> raw;
  public final Class<?> boxed;

  private final Catalog catalog;

  /** What the JVM insists on: {@link #boxed}, or for a hint the bound of its variable. */
  private final Class<?> required;

  /** The type arguments, or an array's component. Empty for a raw type. */
  private final List<Declared> arguments;

  private final Map<Form, Layout> layouts = new ConcurrentHashMap<>();
  private final Map<Class<?>, Declared> subtypes = new ConcurrentHashMap<>();
  private volatile Declared @Nullable [] contents;
  private volatile @Nullable Declared asSent;

  // Most places only ever hold one class, which these spare a look-up. A layout is immutable, so
  // threads may race to set them.
  private @Nullable Layout firstLayout;
  private @Nullable Layout firstWritten;

  /** Whether it says what a collection or a map holds. */
  final boolean hasItems;

  /** A form, and the types of its fields where it stands for this type. */
  @SuppressWarnings("ArrayRecordComponent") // Layouts are never compared.
  record Layout(Form form, Declared[] types) {}

  Declared(Catalog catalog, Class<?> raw, List<Declared> arguments, Class<?> required) {
    this.required = required;
    this.catalog = catalog;
    this.raw = raw;
    this.boxed = Types.boxed(raw);
    this.arguments = arguments;
    this.hasItems = Iterable.class.isAssignableFrom(raw) || Map.class.isAssignableFrom(raw);
  }

  /** What a type means when it is written inside this one, or inside a supertype of it. */
  public Declared resolve(Type type) {
    if (type instanceof ParameterizedType generic) {
      var resolved =
          Arrays.stream(generic.getActualTypeArguments())
              .map(argument -> resolve(argument).enforced())
              .toList();
      return catalog.declared(Types.erase(generic), resolved);
    } else if (type instanceof GenericArrayType array) {
      Declared component = resolve(array.getGenericComponentType()).enforced();
      return catalog.declared(component.raw.arrayType(), List.of(component));
    } else if (type instanceof WildcardType wildcard) {
      return resolve(wildcard.getUpperBounds()[0]);
    } else if (type instanceof TypeVariable<?> variable) {
      Declared meaning = resolveVariable(variable);
      return catalog.declared(meaning.raw, meaning.arguments, Types.erase(variable));
    }
    return catalog.declared((Class<?>) type, List.of());
  }

  Declared enforced() {
    return isHint() ? catalog.declared(raw, arguments) : this;
  }

  boolean isHint() {
    return required != boxed;
  }

  /**
   * The type by which to read a value that does not fit this one. For all but a hint, that will
   * fail.
   */
  Declared withoutHint() {
    return isHint() ? catalog.declared(required, List.of()) : this;
  }

  /** The type by which to read a list or a map as it was sent. It may be this one. */
  Declared asSent() {
    Declared known = asSent;
    if (known == null) {
      boolean hasArguments =
          !arguments.isEmpty()
              && (Collection.class.isAssignableFrom(raw) || Map.class.isAssignableFrom(raw));
      known = isHint() ? withoutHint() : hasArguments ? catalog.declared(raw, List.of()) : this;
      asSent = known;
    }
    return known;
  }

  /** Whether an object of this class may stand here. */
  boolean admits(Class<?> type) {
    return required.isAssignableFrom(type);
  }

  private Declared resolveVariable(TypeVariable<?> variable) {
    Type meaning = Types.resolve(variable, raw);
    if (!(meaning instanceof TypeVariable<?>)) {
      return resolve(meaning);
    }
    Class<?> bound = Types.erase(meaning);
    int position = List.of(raw.getTypeParameters()).indexOf(meaning);
    // A wildcard argument can be wider than the variable's own bound, and then the bound is used.
    return position >= 0
            && !arguments.isEmpty()
            && bound.isAssignableFrom(arguments.get(position).raw)
        ? arguments.get(position)
        : resolve(bound);
  }

  /**
   * Narrows this type to a subclass that a peer named, and keeps the type arguments. For example,
   * {@code List<Order>} as {@code ArrayList} is {@code ArrayList<Order>}.
   */
  public Declared as(Class<?> actual) {
    if (actual == raw) {
      return this;
    }
    Declared known = subtypes.get(actual);
    if (known == null) {
      known = infer(actual);
      subtypes.put(actual, known);
    }
    return known;
  }

  private Declared infer(Class<?> actual) {
    if (actual.isArray()) {
      return catalog.declared(actual, List.of(element().as(actual.getComponentType())));
    }
    List<Type> variables = List.of(actual.getTypeParameters());
    var inferred = new ArrayList<Declared>();
    variables.forEach(variable -> inferred.add(resolve(Types.erase(variable))));
    for (int i = 0; i < arguments.size() && !raw.isArray(); i++) {
      int position = variables.indexOf(Types.resolve(raw.getTypeParameters()[i], actual));
      if (position >= 0) {
        inferred.set(position, arguments.get(i));
      }
    }
    return catalog.declared(actual, List.copyOf(inferred));
  }

  Layout layoutOf(Form form) {
    Layout first = firstLayout;
    return first != null && first.form() == form ? first : findLayout(form);
  }

  private Layout findLayout(Form form) {
    Layout known = layouts.get(form);
    if (known == null) {
      known =
          new Layout(
              form, form.fieldTypes.stream().map(as(form.type)::resolve).toArray(Declared[]::new));
      layouts.put(form, known);
    }
    if (firstLayout == null) {
      firstLayout = known;
    }
    return known;
  }

  /** The layout of this class, if {@link #noteWritten} has been told of it first; else null. */
  @Nullable Layout writtenAs(Class<?> type) {
    Layout first = firstWritten;
    return first != null && first.form().type == type ? first : null;
  }

  /** Notes that every object of the form's class is written by that form here. */
  void noteWritten(Form form) {
    if (firstWritten == null) {
      firstWritten = layoutOf(form);
    }
  }

  /** What an array or a collection holds, or a map's keys. */
  public Declared element() {
    return contents()[0];
  }

  public Declared mapValue() {
    return contents()[1];
  }

  /** An empty collection of this type, of the preferred class if that fits. */
  public Collection<@Nullable Object> newCollection(@Nullable Class<?> preferred) {
    var collection = catalog.containers.collection(preferred, this);
    if (collection == null) {
      throw mismatch("a list");
    }
    return collection;
  }

  /** An empty map of this type, of the preferred class if that fits. */
  public Map<@Nullable Object, @Nullable Object> newMap(@Nullable Class<?> preferred) {
    var map = catalog.containers.map(preferred, this);
    if (map == null) {
      throw mismatch("a map");
    }
    return map;
  }

  private Declared[] contents() {
    Declared[] known = contents;
    if (known == null) {
      boolean map = Map.class.isAssignableFrom(raw);
      Declared first;
      if (raw.isArray()) {
        first = arguments.isEmpty() ? resolve(raw.getComponentType()) : arguments.get(0);
      } else {
        first =
            resolve(map ? Map.class.getTypeParameters()[0] : Iterable.class.getTypeParameters()[0]);
      }
      known =
          new Declared[] {first, resolve(map ? Map.class.getTypeParameters()[1] : Object.class)};
      contents = known;
    }
    return known;
  }

  /** The value, if it may stand here. */
  Object require(Object value) {
    if (!required.isInstance(value)) {
      throw mismatch(value.getClass().getName());
    }
    return value;
  }

  CodecException mismatch(String found) {
    return new CodecException("expected " + raw.getName() + " but got " + found);
  }
}
