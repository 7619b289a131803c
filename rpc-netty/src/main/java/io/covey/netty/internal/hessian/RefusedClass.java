package io.covey.netty.internal.hessian;

import com.alibaba.com.caucho.hessian.io.AbstractDeserializer;
import com.alibaba.com.caucho.hessian.io.AbstractHessianInput;
import com.alibaba.com.caucho.hessian.io.CollectionDeserializer;
import com.alibaba.com.caucho.hessian.io.MapDeserializer;
import io.covey.internal.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of a class that is not allowed or not there. Reading one fails, except within a
 * business exception: there an exception becomes a stand-in, whose other fields are skipped.
 */
final class RefusedClass extends AbstractDeserializer {
  private static final String MESSAGE = "detailMessage";

  private final String name;
  private final CodecException refusal;

  RefusedClass(String name, CodecException refusal) {
    this.name = name;
    this.refusal = refusal;
  }

  @Override
  public @Nullable Object readObject(AbstractHessianInput in, Object[] fields) throws IOException {
    var reader = (HessianReader) in;
    boolean standsIn = reader.inException() && Arrays.asList(fields).contains(MESSAGE);
    if (!standsIn) {
      requireSkipping(in);
    }
    int reference = in.addRef(null); // So "no cause", a reference to itself, reads as null.
    var values = new HashMap<Object, @Nullable Object>();
    for (Object field : fields) {
      values.put(field, reader.readLeniently());
    }
    Throwable standIn = standsIn ? standIn(values) : null;
    in.setRef(reference, standIn);
    return standIn;
  }

  private Throwable standIn(Map<Object, @Nullable Object> values) {
    var standIn =
        StandIn.of(
            Text.printable(name),
            values.get(MESSAGE) instanceof String message ? message : null,
            values.get("cause") instanceof Throwable cause ? cause : null,
            values.get("stackTrace") instanceof StackTraceElement[] trace
                ? trace
                : new StackTraceElement[0]);
    if (values.get("suppressedExceptions") instanceof List<?> suppressed) {
      for (Object each : suppressed) {
        if (each instanceof Throwable throwable) {
          standIn.addSuppressed(throwable);
        }
      }
    }
    standIn.addSuppressed(refusal);
    return standIn;
  }

  @Override
  public Object readObject(AbstractHessianInput in) {
    throw refusal;
  }

  @Override
  public Object readList(AbstractHessianInput in, int length) throws IOException {
    requireSkipping(in);
    return new CollectionDeserializer(ArrayList.class).readList(in, length, null);
  }

  @Override
  public Object readLengthList(AbstractHessianInput in, int length, Class<?> elementType)
      throws IOException {
    requireSkipping(in);
    return new CollectionDeserializer(ArrayList.class).readLengthList(in, length, null);
  }

  @Override
  public Object readMap(AbstractHessianInput in) throws IOException {
    requireSkipping(in);
    return new MapDeserializer(HashMap.class).readMap(in);
  }

  private void requireSkipping(AbstractHessianInput in) {
    if (!((HessianReader) in).isLenient()) {
      throw refusal;
    }
  }
}
