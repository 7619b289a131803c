package io.covey.netty.internal.hessian;

import java.lang.reflect.Field;
import java.util.List;

/**
 * Carries a bean's numbers, flags and texts straight between its fields and the wire, with no box
 * and no search for a conversion. Each method returns false, having done nothing, for a field or a
 * value that needs more than that.
 */
final class PlainFields {
  // Not an enum, since a switch on one costs two further loads.
  private static final byte OTHER = 0;
  private static final byte INT = 1;
  private static final byte LONG = 2;
  private static final byte BOOLEAN = 3;
  private static final byte STRING = 4;

  private final Field[] fields;
  private final byte[] kinds;

  /** The form may have further fields, which follow the bean's own. */
  PlainFields(List<Field> own, int count) {
    this.fields = own.toArray(Field[]::new);
    this.kinds = new byte[count];
    for (int i = 0; i < fields.length; i++) {
      kinds[i] = fields[i].trySetAccessible() ? kindOf(fields[i].getType()) : OTHER;
    }
  }

  private static byte kindOf(Class<?> type) {
    if (type == int.class) {
      return INT;
    } else if (type == long.class) {
      return LONG;
    } else if (type == boolean.class) {
      return BOOLEAN;
    }
    return type == String.class ? STRING : OTHER;
  }

  boolean write(Object bean, int field, WireOutput out) {
    try {
      switch (kinds[field]) {
        case INT -> out.int32(fields[field].getInt(bean));
        case LONG -> out.int64(fields[field].getLong(bean));
        case BOOLEAN -> out.tag(fields[field].getBoolean(bean) ? 'T' : 'F');
        case STRING -> {
          if (!(fields[field].get(bean) instanceof String text)) {
            return false;
          }
          out.string(text);
        }
        default -> {
          return false;
        }
      }
      return true;
    } catch (IllegalAccessException e) {
      throw CodecException.about(bean.getClass(), e);
    }
  }

  boolean read(Object bean, int field, WireInput in, Footprint footprint) {
    int kind = kinds[field];
    int tag = in.peek();
    try {
      if (kind == STRING && WireInput.isString(tag)) {
        footprint.add(Footprint.SLOT + Footprint.SCALAR);
        fields[field].set(bean, in.string());
      } else if (kind == INT && WireInput.isInt(tag)) {
        fields[field].setInt(bean, in.integer());
      } else if (kind == LONG && WireInput.isLong(tag)) {
        fields[field].setLong(bean, in.int64(in.next()));
      } else if (kind == BOOLEAN && (tag == 'T' || tag == 'F')) {
        fields[field].setBoolean(bean, in.next() == 'T');
      } else {
        return false;
      }
      return true;
    } catch (IllegalAccessException e) {
      throw CodecException.about(bean.getClass(), e);
    }
  }
}
