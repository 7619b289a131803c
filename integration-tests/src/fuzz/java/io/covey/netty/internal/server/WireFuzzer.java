package io.covey.netty.internal.server;

import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.buffer.SpareArrays;
import io.covey.netty.internal.generic.Translator;
import io.covey.netty.internal.hessian.CodecException;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.hessian.ServiceCodec;
import io.covey.netty.internal.transport.Frame;
import io.covey.netty.internal.transport.FrameDecoder;
import io.covey.netty.internal.transport.ServiceKey;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.CorruptedFrameException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.WeekFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/** Cuts bytes into frames and reads each as a request or a reply. Only refusals may be thrown. */
public final class WireFuzzer {
  private static final Hessian HESSIAN =
      new Hessian(
          URL.valueOf("app://127.0.0.1"), WireFuzzer.class.getClassLoader(), new SpareArrays());
  private static final ServiceDescriptor<Service> SERVICE = ServiceDescriptor.of(Service.class);
  private static final ServiceCodec CODEC = HESSIAN.codec(SERVICE);
  private static final MethodDescriptor METHOD = SERVICE.methods().iterator().next();
  private static final MethodDescriptor ANYTHING =
      ServiceDescriptor.of(Seed.class).methods().iterator().next();
  private static final ServedServices EXPORTS = new ServedServices();

  static {
    var key = ServiceKey.of(null, "s", null);
    EXPORTS.add(
        new ServedService(key, SERVICE, CODEC, new Translator(SERVICE, CODEC), null, null, null));
  }

  interface Service {
    Object call(Order order, Object anything);
  }

  /** Has a place for each value of a request's body. Nulls after the last are never read. */
  interface Seed {
    void write(
        Object a, Object b, Object c, Object d, Object e, Object f, Object g, Object h, Object i);
  }

  record Order(
      Set<Line> lines, Map<String, int[]> counts, LocalDate due, TimeUnit unit, Notes notes)
      implements Serializable {}

  static final class Line implements Serializable {
    BigDecimal price = BigDecimal.TEN;
    Line next = this;
  }

  /** What is read by type arguments, shared, or finished by a hook. */
  @SuppressWarnings({"rawtypes", "unchecked"})
  static final class Notes implements Serializable {
    List<Short> sizes = new ArrayList<>(List.of((short) 1));
    Object same = sizes;
    List<Notes> rows = (List) List.of(new HashMap<>(Map.of("sizes", List.of(1), "other", 2)));
    Map<String, Set<Long>> sets = Map.of("a", Set.of(1L));
    Date at = new Timestamp(5);
    StringBuilder text = new StringBuilder("a");
    boolean flag;
    transient int count;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      count = sizes.size();
    }
  }

  private WireFuzzer() {}

  /** Loads Netty, which would otherwise count against the first input's time. */
  public static void fuzzerInitialize() {
    fuzzerTestOneInput(new byte[32]);
  }

  public static void fuzzerTestOneInput(byte[] bytes) {
    var channel = new EmbeddedChannel(new FrameDecoder(() -> 2048, HESSIAN.spares()));
    try {
      int cut = bytes.length / 3;
      channel.writeInbound(Unpooled.wrappedBuffer(bytes, 0, cut));
      channel.writeInbound(Unpooled.wrappedBuffer(bytes, cut, bytes.length - cut));
    } catch (CorruptedFrameException refused) {
      // The frames before it still count.
    }
    for (Frame frame = channel.readInbound(); frame != null; frame = channel.readInbound()) {
      read(frame.isRequest(), frame.body());
    }
    channel.finishAndReleaseAll();
    if (bytes.length > 16) { // Most mutations spoil the length, and would never reach a reader.
      read(bytes[2] < 0, Bytes.of(Arrays.copyOfRange(bytes, 16, bytes.length)));
    }
  }

  private static void read(boolean request, Bytes body) {
    try {
      if (request) {
        Request.decode(body, HESSIAN, EXPORTS).arrival(0);
      } else {
        CODEC.replies().decode(METHOD, body);
      }
    } catch (CodecException refused) {
      if (refused.getMessage().chars().anyMatch(Character::isISOControl)) {
        throw new AssertionError("A refusal can forge a log line", refused);
      }
    }
  }

  /** Writes seeds into a folder. */
  public static void main(String[] args) throws IOException {
    var order =
        new Order(
            Set.of(new Line()),
            Map.of("a", new int[] {1}),
            LocalDate.EPOCH,
            TimeUnit.DAYS,
            new Notes());
    var values =
        List.of(
            new TreeMap<>(Map.of(1L, 2.5)),
            UUID.randomUUID(),
            Instant.EPOCH,
            Locale.UK,
            BigInteger.TEN,
            new byte[3]);
    var maps =
        Map.of("lines", List.of(Map.of("price", "1.5")), "due", "2020-01-02", "unit", "DAYS");
    var failure = new IllegalStateException("no");
    failure.setStackTrace(Arrays.copyOf(failure.getStackTrace(), 1));
    List<Frame> seeds =
        List.of(
            request(METHOD, order, values),
            request(MethodDescriptor.INVOKE, "call", null, new Object[] {maps, values}),
            Frame.heartbeat(1),
            reply(Result.of(order)),
            reply(Result.of(values)),
            reply(
                Result.of(
                    List.of(
                        new AtomicReference<>("a"),
                        WeekFields.ISO,
                        Clock.systemUTC(),
                        InetAddress.getByAddress("a", new byte[16]),
                        URI.create("a:b"),
                        EnumSet.of(TimeUnit.DAYS)))),
            reply(Result.ofException(failure)));
    for (int i = 0; i < seeds.size(); i++) {
      byte[] bytes = seeds.get(i).bytes();
      Files.write(Path.of(args[0], "seed" + i), bytes);
    }
  }

  private static Frame request(MethodDescriptor method, Object... arguments) {
    var parts =
        new ArrayList<Object>(
            List.of("2.0.2", "s", "", method.name(), method.parameterDescriptor()));
    parts.addAll(Arrays.asList(arguments));
    parts.add(new HashMap<>(Map.of("_TO", 5)));
    return Frame.request(
        1,
        true,
        Bytes.of(
            CODEC.encode(
                ANYTHING, Arrays.copyOf(parts.toArray(), ANYTHING.parameterTypes().size()))));
  }

  private static Frame reply(Result result) {
    return Frame.heartbeat(1)
        .reply(20, CODEC.replies().encode(MethodDescriptor.ECHO, result, true, true));
  }
}
