package io.covey.netty.internal.hessian;

import io.covey.netty.internal.buffer.SpareArrays;
import java.io.Serializable;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the objects of one class travel: a name on the wire and named fields. Thread-safe. */
abstract sealed class Form permits BeanForm, ValueForm {
  static final int UNKNOWN_FIELD = -1;

  final Class<?> type;
  final String wireName;
  final List<String> fieldNames;
  final List<Type> fieldTypes;

  /** Its class definition as it is sent. */
  final byte[] definition;

  Form(Class<?> type, String wireName, List<String> fieldNames, List<Type> fieldTypes) {
    this.type = type;
    this.wireName = wireName;
    this.fieldNames = fieldNames;
    this.fieldTypes = fieldTypes;

    var out = new WireOutput(new SpareArrays());
    out.tag('C');
    out.string(wireName);
    out.int32(fieldNames.size());
    fieldNames.forEach(out::string);
    this.definition = out.drain().toArray();
  }

  static Form of(Class<?> type, Catalog catalog) {
    if (type.isEnum()) {
      return ValueForm.ofEnum(type);
    } else if (type.isAnnotation()) {
      return Annotations.formOf(type);
    }
    Form jdkValue = JdkValues.formOf(type, catalog);
    if (jdkValue != null) {
      return jdkValue;
    } else if (!Serializable.class.isAssignableFrom(type) && type != Object.class) {
      throw new CodecException("class " + type.getName() + " must implement java.io.Serializable");
    }
    return type.isRecord() ? ValueForm.ofRecord(type) : BeanForm.of(type);
  }

  /** The values of the fields. */
  abstract @Nullable Object[] split(Object value);

  /**
   * For each field that a peer sends, its position in this form, or {@link #UNKNOWN_FIELD}. A name
   * comes twice if a subclass shadows a field, with the subclass's field last. So fields of the
   * same name are paired from the end.
   */
  final int[] match(String[] sent) {
    int[] positions = new int[sent.length];
    boolean[] taken = new boolean[fieldNames.size()];
    for (int i = sent.length - 1; i >= 0; i--) {
      int position = taken.length - 1;
      while (position >= 0 && (taken[position] || !fieldNames.get(position).equals(sent[i]))) {
        position--;
      }
      if (position != UNKNOWN_FIELD) {
        taken[position] = true;
      }
      positions[i] = position;
    }
    return positions;
  }
}
