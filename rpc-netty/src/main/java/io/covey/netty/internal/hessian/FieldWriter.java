package io.covey.netty.internal.hessian;

import io.covey.netty.internal.hessian.Declared.Layout;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** Writes the values of an object's fields. */
final class FieldWriter {
  static final FieldSequence.Steps STEPS = new FieldSequence.Steps(MethodHandles.lookup(), false);

  private final HessianWriter writer;
  private final WireOutput out;

  FieldWriter(HessianWriter writer, WireOutput out) {
    this.writer = writer;
    this.out = out;
  }

  void writeAll(Object object, Layout layout, int depth) {
    MethodHandle sequence =
        layout.form() instanceof BeanForm bean && bean.isSentAsItIs()
            ? bean.writing.at(depth)
            : null;
    if (sequence == null) {
      @Nullable Object[] values = layout.form().split(object);
      for (int i = 0; i < values.length; i++) {
        writer.write(values[i], layout.types()[i]);
      }
      return;
    }
    try {
      sequence.invokeExact(this, layout, object);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable undeclared) {
      throw CodecException.about(object.getClass(), undeclared);
    }
  }

  // The steps of a FieldSequence.

  void int32(MethodHandle getter, int field, Layout layout, Object bean) throws Throwable {
    out.int32((int) getter.invokeExact(bean));
  }

  void int64(MethodHandle getter, int field, Layout layout, Object bean) throws Throwable {
    out.int64((long) getter.invokeExact(bean));
  }

  void flag(MethodHandle getter, int field, Layout layout, Object bean) throws Throwable {
    out.tag((boolean) getter.invokeExact(bean) ? 'T' : 'F');
  }

  void text(MethodHandle getter, int field, Layout layout, Object bean) throws Throwable {
    if ((Object) getter.invokeExact(bean) instanceof String text) {
      out.string(text);
    } else {
      out.tag('N');
    }
  }

  void other(MethodHandle getter, int field, Layout layout, Object bean) throws Throwable {
    writer.write((Object) getter.invokeExact(bean), layout.types()[field]);
  }
}
