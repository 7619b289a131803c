package io.covey.netty.internal.hessian;

import io.covey.internal.call.MethodDescriptor;
import io.covey.netty.internal.buffer.Bytes;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one body by its declared types, trusting nothing in it. Confined to a thread. */
public final class HessianReader {
  /** How deep objects, lists and maps may lie within each other, when written or read. */
  static final int MAX_DEPTH = 500;

  private final WireInput in;
  private final Footprint footprint;
  private Catalog catalog;

  /** Made for the first value that is not a scalar, as most small bodies have none. */
  private @Nullable GraphReader graph;

  private int attachmentMaps;

  HessianReader(Bytes body, Catalog catalog, int maxDecodedBytes) {
    this.footprint = new Footprint(maxDecodedBytes);
    this.in = new WireInput(body);
    this.catalog = catalog;
  }

  static void checkDepth(int depth) {
    if (depth > MAX_DEPTH) {
      throw new CodecException("its values are nested too deeply; the limit is " + MAX_DEPTH);
    }
  }

  /** Reads the rest of the body with this service's allow-list. */
  public void allowClassesOf(ServiceCodec service) {
    use(service.catalog());
  }

  void use(Catalog catalog) {
    this.catalog = catalog;
  }

  public int readInt() {
    return in.integer();
  }

  public @Nullable String readString() {
    return in.take('N') ? null : in.string();
  }

  /** Reads a value of any allowed class. */
  public @Nullable Object readObject() {
    return read(catalog.anything);
  }

  /** Reads a value of this type, in which the service's type variables may appear. */
  public @Nullable Object readObject(Type declared) {
    return read(catalog.declared(declared));
  }

  public @Nullable Object[] readArguments(MethodDescriptor method) {
    List<Declared> types = catalog.signature(method).parameters();
    @Nullable Object[] arguments = new Object[types.size()];
    for (int i = 0; i < arguments.length; i++) {
      Declared type = types.get(i);
      arguments[i] = read(type);
      if (arguments[i] == null && type.raw.isPrimitive()) {
        throw new CodecException("argument " + (i + 1) + " is null; expected " + type.raw);
      }
    }
    return arguments;
  }

  @Nullable Object readResult(MethodDescriptor method) {
    return read(catalog.signature(method).result());
  }

  /**
   * Reads a business exception, in which a {@link StandIn} replaces each exception whose class is
   * refused.
   */
  Throwable readException() {
    Object value = graph().readWhole(catalog, catalog.anything, true);
    if (value instanceof Throwable exception) {
      return exception;
    }
    String found = value == null ? "null" : value.getClass().getName();
    throw new CodecException("it announces an exception but holds " + found);
  }

  /** The map that ends a body, without nulls and the protocol version. Modifiable unless empty. */
  public Map<String, Object> readAttachments() {
    if (in.take('N')) {
      return Map.of();
    } else if (in.take('M')) {
      graph().readType();
    } else if (!in.take('H')) {
      throw new CodecException("the attachments are not a map");
    }
    attachmentMaps++;
    Map<String, Object> attachments = null;
    while (!in.take('Z')) {
      String key = readString();
      Object value = readObject();
      footprint.add(Footprint.ENTRY + 2 * Footprint.SCALAR);
      if (graph != null) {
        graph.hashing().admit(value); // Any attachment may be read as text.
      }
      if (key != null && value != null && !key.equals(ReplyBody.PROTOCOL_KEY)) {
        attachments = attachments == null ? new HashMap<>() : attachments;
        attachments.put(key, value);
      }
    }
    return attachments == null ? Map.of() : attachments;
  }

  @Nullable Object read(Declared declared) {
    if (in.take('N')) {
      return null;
    }
    return GraphReader.isCompound(in.peek())
        ? graph().readWhole(catalog, declared, false)
        : Scalars.convert(in.scalar(in.next()), declared);
  }

  private GraphReader graph() {
    if (graph == null) {
      graph = new GraphReader(in, catalog, footprint);
    }
    for (; attachmentMaps > 0; attachmentMaps--) {
      graph.skipNumber();
    }
    return graph;
  }

  /** How many objects, class definitions and type names later values can refer back to. */
  record Numbering(int objects, int classes, int types) {}

  Numbering numbering() {
    return graph().numbering();
  }
}
