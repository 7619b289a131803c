package io.covey.netty.internal.generic;

import static java.util.Objects.requireNonNull;

import io.covey.internal.reflect.BeanType;
import io.covey.internal.text.Text;
import io.covey.netty.internal.hessian.CodecException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns the objects of one call into values that need no class of the service. */
final class ToMaps {
  /** The key under which a map names the class of the object that it stands for. */
  static final String CLASS_KEY = "class";

  private final Function<Class<?>, BeanType> beans;

  /**
   * What each object was converted to. An object that occurs twice is converted once, which also
   * ends cycles.
   */
  private final IdentityHashMap<Object, Object> done = new IdentityHashMap<>();

  ToMaps(Function<Class<?>, BeanType> beans) {
    this.beans = beans;
  }

  @Nullable Object convert(@Nullable Object value) {
    if (value == null) {
      return null;
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (value instanceof Optional<?> optional) { // From a getter. It is not serializable.
      return convert(optional.orElse(null));
    } else if (value instanceof Class<?> type) {
      return type.getName();
    } else if (value instanceof LocalDate
        || value instanceof LocalDateTime
        || value instanceof LocalTime) {
      return value.toString();
    } else if (done.containsKey(value)) {
      return done.get(value);
    } else if (value instanceof Object[] array) {
      return array(array);
    } else if (value instanceof Collection<?> elements) {
      Collection<@Nullable Object> copy =
          begin(value, value instanceof Set ? new LinkedHashSet<>() : new ArrayList<>());
      elements.forEach(element -> copy.add(convert(element)));
      return copy;
    } else if (value instanceof Map<?, ?> map) {
      var copy = begin(value, new LinkedHashMap<@Nullable Object, @Nullable Object>());
      map.forEach((key, entry) -> copy.put(convert(key), convert(entry)));
      return copy;
    }
    return BeanType.isPlatform(value.getClass()) ? value : properties(value);
  }

  private Object array(Object[] array) {
    Class<?> element = array.getClass().getComponentType();
    if (element == String.class
        || (BeanType.isPlatform(element) && Number.class.isAssignableFrom(element))) {
      return array;
    }
    @Nullable Object[] copy =
        begin(array, element.isEnum() ? new String[array.length] : new Object[array.length]);
    Arrays.setAll(copy, i -> convert(array[i]));
    return copy;
  }

  private Object properties(Object bean) {
    String name = bean.getClass().getName();
    var map = begin(bean, new HashMap<String, @Nullable Object>());
    map.put(CLASS_KEY, name);
    for (var property : beans.apply(bean.getClass()).getters().entrySet()) {
      try {
        map.put(property.getKey(), convert(property.getValue().get(bean)));
      } catch (ReflectiveOperationException e) {
        Throwable why = Objects.requireNonNullElse(e.getCause(), e);
        throw new CodecException(
            "cannot read " + property.getKey() + " of " + name + ": " + Text.printable(why));
      }
    }
    return map;
  }

  private <T> T begin(Object original, T copy) {
    done.put(original, requireNonNull(copy));
    return copy;
  }
}
