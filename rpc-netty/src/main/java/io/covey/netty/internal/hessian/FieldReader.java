package io.covey.netty.internal.hessian;

import io.covey.internal.text.Text;
import io.covey.netty.internal.hessian.BackReferences.Unbuilt;
import io.covey.netty.internal.hessian.Declared.Layout;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** Reads the values of an object's fields, and makes the object of them. */
final class FieldReader {
  static final FieldSequence.Steps STEPS = new FieldSequence.Steps(MethodHandles.lookup(), true);

  private final GraphReader graph;
  private final WireInput in;
  private final BackReferences references;
  private final Footprint footprint;

  FieldReader(GraphReader graph, WireInput in, BackReferences references, Footprint footprint) {
    this.graph = graph;
    this.in = in;
    this.references = references;
    this.footprint = footprint;
  }

  /** Reads the fields at these positions, or with no positions the entries of a map. */
  @Nullable Object readAll(Form form, int @Nullable [] positions, Declared declared) {
    Layout layout = declared.layoutOf(form);
    footprint.add((long) layout.types().length * Footprint.SLOT);
    return form instanceof BeanForm bean
        ? readBean(bean, layout, positions, declared)
        : readValue((ValueForm) form, layout, positions, declared);
  }

  private @Nullable Object readBean(
      BeanForm form, Layout layout, int @Nullable [] positions, Declared declared) {
    if (!form.resolves() && !declared.admits(form.type)) {
      throw declared.mismatch(form.type.getName());
    }
    Object bean = form.create();
    references.begin(bean);
    MethodHandle sequence = form.isOwnOrder(positions) ? form.reading.at(graph.depth()) : null;
    if (sequence != null) {
      readInOwnOrder(sequence, layout, bean);
    } else {
      for (int i = 0; hasField(positions, i); i++) {
        int field = position(form, positions, i, declared);
        if (field == Form.UNKNOWN_FIELD) {
          graph.skip();
        } else {
          assign(layout, bean, field, read(layout, field));
        }
      }
    }
    if (form.needsReadObject() && !form.resolves() && references.isCyclic()) {
      references.later(() -> form.restore(bean)); // It may look at objects that are unfinished.
      return bean;
    }
    return form.resolves() || form.needsReadObject() ? graph.build(() -> form.finish(bean)) : bean;
  }

  private void readInOwnOrder(MethodHandle sequence, Layout layout, Object bean) {
    try {
      sequence.invokeExact(this, layout, bean);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable undeclared) {
      throw CodecException.about(bean.getClass(), undeclared);
    }
  }

  private @Nullable Object readValue(
      ValueForm form, Layout layout, int @Nullable [] positions, Declared declared) {
    references.begin(null);
    @Nullable Object[] parts = new Object[layout.types().length];
    for (int i = 0; hasField(positions, i); i++) {
      int field = position(form, positions, i, declared);
      if (field == Form.UNKNOWN_FIELD) {
        graph.skip();
      } else {
        parts[field] = read(layout, field);
        if (parts[field] instanceof Unbuilt) {
          throw new CodecException(
              "class " + form.type.getName() + " needs a record that is still waiting for it");
        }
      }
    }
    return graph.build(() -> form.build(parts));
  }

  private boolean hasField(int @Nullable [] positions, int index) {
    return positions == null ? !in.take('Z') : index < positions.length;
  }

  private int position(Form form, int @Nullable [] positions, int index, Declared declared) {
    if (positions != null) {
      return positions[index];
    }
    String key = in.string();
    int field = form.fieldNames.lastIndexOf(key);
    if (field == Form.UNKNOWN_FIELD && declared.isHint()) {
      throw declared.mismatch("a map with the key " + Text.printable(key));
    }
    return field;
  }

  private @Nullable Object read(Layout layout, int field) {
    try {
      return graph.read(layout.types()[field]);
    } catch (CodecException e) {
      throw e.inField(layout.form().type, layout.form().fieldNames.get(field));
    }
  }

  private void assign(Layout layout, Object bean, int field, @Nullable Object value) {
    var form = (BeanForm) layout.form();
    if (value instanceof Unbuilt) {
      references.later(() -> form.set(bean, field, references.built(value)));
    } else {
      form.set(bean, field, value);
    }
  }

  // The steps of a FieldSequence. A value that is not of its field's own kind takes the long way.

  void int32(MethodHandle setter, int field, Layout layout, Object bean) throws Throwable {
    if (WireInput.isInt(in.peek())) {
      setter.invokeExact(bean, in.integer());
    } else {
      assign(layout, bean, field, read(layout, field));
    }
  }

  void int64(MethodHandle setter, int field, Layout layout, Object bean) throws Throwable {
    if (WireInput.isLong(in.peek())) {
      setter.invokeExact(bean, in.int64(in.next()));
    } else {
      assign(layout, bean, field, read(layout, field));
    }
  }

  void flag(MethodHandle setter, int field, Layout layout, Object bean) throws Throwable {
    if (in.peek() == 'T' || in.peek() == 'F') {
      setter.invokeExact(bean, in.next() == 'T');
    } else {
      assign(layout, bean, field, read(layout, field));
    }
  }

  void text(MethodHandle setter, int field, Layout layout, Object bean) throws Throwable {
    if (WireInput.isString(in.peek())) {
      footprint.add(Footprint.SLOT + Footprint.SCALAR);
      setter.invokeExact(bean, (Object) in.string());
    } else {
      other(setter, field, layout, bean);
    }
  }

  void other(MethodHandle setter, int field, Layout layout, Object bean) throws Throwable {
    Object value = read(layout, field);
    if (value instanceof Unbuilt || (value == null && layout.types()[field].raw.isPrimitive())) {
      assign(layout, bean, field, value);
    } else {
      setter.invokeExact(bean, value);
    }
  }
}
