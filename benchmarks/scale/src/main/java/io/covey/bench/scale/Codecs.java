package io.covey.bench.scale;

import static java.util.Objects.requireNonNull;

import com.alibaba.com.caucho.hessian.io.Hessian2Input;
import com.alibaba.com.caucho.hessian.io.Hessian2Output;
import com.alibaba.com.caucho.hessian.io.SerializerFactory;
import io.covey.bench.node.Order;
import io.covey.bench.node.Page;
import io.covey.bench.node.Readings;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.netty.internal.buffer.SpareArrays;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.hessian.ServiceCodec;
import io.covey.rpc.URL;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.RunnerException;

/**
 * The time to encode a value and decode it again. Each round encodes the copy that the one before
 * made, since a service too sends objects that have never been hashed or printed.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
@Fork(1)
public class Codecs {
  @Param({"covey", "hessian-lite"})
  String codec = "";

  @Param({"order", "page"})
  String value = "";

  private final ServiceDescriptor<Values> service = ServiceDescriptor.of(Values.class);
  private final ServiceCodec covey =
      new Hessian(
              URL.valueOf("application://127.0.0.1"),
              Codecs.class.getClassLoader(),
              new SpareArrays())
          .codec(service);
  private final SerializerFactory hessianLite = new SerializerFactory();
  private MethodDescriptor method = MethodDescriptor.ECHO;
  private Object latest = "";

  /** Declares the types, as a service does. */
  interface Values {
    void order(Order order);

    void page(Page page);
  }

  /** Takes the codec and the value, and prints the reading. */
  public static void main(String[] args) throws RunnerException {
    double nanos = Jmh.score(Codecs.class, "codec", args[0], "value", args[1]);
    System.out.println(new Readings().with("ns", nanos).line());
  }

  @Setup
  public void choose() {
    method =
        service.methods().stream()
            .filter(each -> each.name().equals(value))
            .findAny()
            .orElseThrow();
    latest = value.equals("order") ? Order.withLines(10) : Page.of(1);
  }

  @Benchmark
  public void copy() throws IOException {
    latest = codec.equals("covey") ? withCovey(latest) : withHessianLite(latest);
  }

  private Object withCovey(Object original) {
    return requireNonNull(covey.decode(method, covey.encode(method, new Object[] {original}))[0]);
  }

  /** As Dubbo uses it: one factory, and new streams for each message. */
  private Object withHessianLite(Object original) throws IOException {
    var bytes = new ByteArrayOutputStream();
    var out = new Hessian2Output(bytes);
    out.setSerializerFactory(hessianLite);
    out.writeObject(original);
    out.flushBuffer();
    var in = new Hessian2Input(new ByteArrayInputStream(bytes.toByteArray()));
    in.setSerializerFactory(hessianLite);
    return in.readObject(original.getClass());
  }

  @TearDown
  public void checkTheLastCopy() {
    if (!(latest instanceof Order order
        ? Order.withLines(10).matches(order)
        : Page.of(1).matches((Page) latest))) {
      throw new IllegalStateException("The copy differs from the original");
    }
  }
}
