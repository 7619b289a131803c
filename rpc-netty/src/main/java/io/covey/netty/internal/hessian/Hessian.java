package io.covey.netty.internal.hessian;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.text.Text;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.buffer.SpareArrays;
import io.covey.rpc.URL;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.WeakHashMap;

/** One application's Hessian: its class policy, and the writers that it reuses. Thread-safe. */
public final class Hessian {
  /** A writer is not reused after a larger body, because its tables have grown. */
  private static final int MAX_REUSED_BYTES = 32 * 1024;

  private final ClassPolicy policy;
  private final int maxDecodedBytes;
  private final Catalog builtInValues;
  private final Catalog unguarded;

  /** Weak, so that the classes of a closed context can be unloaded. */
  @GuardedBy("this")
  private final Map<Class<?>, WeakReference<ServiceCodec>> codecs = new WeakHashMap<>();

  private final ObjectPool<HessianWriter> writers;
  private final SpareArrays spares;

  /** Reads a body. */
  public interface Reading<T> {
    T from(HessianReader in) throws IOException;
  }

  /** Writes a body. */
  public interface Writing {
    void to(HessianWriter out) throws IOException;
  }

  /** Takes the class policy from the application's parameters and its class path. */
  public Hessian(URL application, ClassLoader loader, SpareArrays spares) {
    this.spares = spares;
    this.writers = new ObjectPool<>(() -> new HessianWriter(spares));
    this.maxDecodedBytes = Footprint.LIMIT.from(application);
    this.policy = ClassPolicy.of(application, loader);
    this.builtInValues =
        new Catalog(Object.class, Hessian::builtInValue, BuiltInTypes::isPlainValue);
    this.unguarded = Catalog.unguarded();
  }

  private static Class<?> builtInValue(String name) {
    Class<?> type = BuiltInTypes.value(name);
    if (type == null) {
      throw new CodecException("class " + Text.printable(name) + " cannot be read here");
    }
    return type;
  }

  public SpareArrays spares() {
    return spares;
  }

  public synchronized ServiceCodec codec(ServiceDescriptor<?> service) {
    WeakReference<ServiceCodec> known = codecs.get(service.type());
    ServiceCodec codec = known == null ? null : known.get();
    if (codec == null) {
      codec = new ServiceCodec(this, policy, service);
      codecs.put(service.type(), new WeakReference<>(codec));
    }
    return codec;
  }

  /**
   * Reads with no classes but the JDK's values.
   *
   * @throws CodecException whatever goes wrong
   */
  public <T> T read(Bytes body, Reading<T> reading) {
    return read(builtInValues, body, reading);
  }

  <T> T read(Catalog catalog, Bytes body, Reading<T> reading) {
    try {
      return reading.from(new HessianReader(body, catalog, maxDecodedBytes));
    } catch (IOException | RuntimeException | StackOverflowError | LinkageError e) {
      throw CodecException.from(e);
    }
  }

  /**
   * Writes with no regard to any allow-list.
   *
   * @throws CodecException whatever goes wrong
   */
  public byte[] write(Writing writing) {
    return write(unguarded, writing);
  }

  byte[] write(Catalog catalog, Writing writing) {
    Bytes written = writeBody(catalog, writing);
    if (written.length() == written.array().length) {
      return written.array();
    }
    byte[] exact = written.toArray();
    spares.give(written.array());
    return exact;
  }

  /** Spares a large body the copy into an array of its exact length. */
  Bytes writeBody(Catalog catalog, Writing writing) {
    HessianWriter out = writers.take();
    try {
      out.open(catalog);
      writing.to(out);
      Bytes bytes = out.finish();
      if (bytes.length() <= MAX_REUSED_BYTES) {
        writers.give(out);
      }
      return bytes;
    } catch (IOException | RuntimeException | StackOverflowError | LinkageError e) {
      throw CodecException.from(e);
    }
  }
}
