package io.covey.netty.internal.hessian;

import com.alibaba.com.caucho.hessian.io.Hessian2Output;
import com.alibaba.com.caucho.hessian.io.SerializerFactory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Writes one body, or a part of one. Reused; confined to a thread. */
public final class HessianWriter extends Hessian2Output {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
  private @Nullable UnaryOperator<Throwable> substitution;

  HessianWriter() {}

  void open(SerializerFactory factory) {
    _os = bytes;
    setSerializerFactory(factory);
  }

  /** Returns what was written and forgets it. */
  byte[] finish() throws IOException {
    flushBuffer();
    byte[] written = bytes.toByteArray();
    bytes.reset();
    reset();
    return written;
  }

  /** Numbers what follows as if it came after bytes that another writer made. */
  void continueAfter(HessianReader.Numbering earlier) throws IOException {
    for (int i = 0; i < earlier.objects(); i++) {
      addRef(new Object());
    }
    for (int i = 0; i < earlier.classes(); i++) {
      writeObjectBegin("#" + i);
    }
    for (int i = 0; i < earlier.types(); i++) {
      writeMapBegin("#" + i);
    }
    flushBuffer();
    bytes.reset();
  }

  /** Writes entries of a map that has been begun, but has not been given its number yet. */
  void writeEntries(Map<String, ?> entries) throws IOException {
    if (!entries.isEmpty()) {
      addRef(new Object());
      for (var entry : entries.entrySet()) {
        writeString(entry.getKey());
        writeObject(entry.getValue());
      }
    }
  }

  /**
   * Writes an exception, with a stand-in for each exception in it whose class is not to be sent.
   *
   * @return whether it needed any stand-in
   */
  boolean writeException(Throwable exception, Predicate<Class<?>> sent) throws IOException {
    var standIns = new IdentityHashMap<Throwable, Throwable>();
    substitution =
        each ->
            each.getClass() == RuntimeException.class || sent.test(each.getClass())
                ? each
                : standIns.computeIfAbsent(each, StandIn::of);
    writeObject(exception);
    substitution = null;
    return !standIns.isEmpty();
  }

  @Override
  public void writeObject(@Nullable Object value) throws IOException {
    if (substitution != null && value instanceof Throwable exception) {
      super.writeObject(substitution.apply(exception));
    } else {
      super.writeObject(value);
    }
  }
}
