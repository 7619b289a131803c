package io.covey.netty.internal.hessian;

import static org.assertj.core.api.Assertions.assertThat;

import com.alibaba.com.caucho.hessian.io.Hessian2Input;
import com.alibaba.com.caucho.hessian.io.Hessian2Output;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.netty.internal.buffer.SpareArrays;
import io.covey.rpc.URL;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** Covey's codec, and hessian-lite as the judge of what Dubbo writes and reads. */
final class Codecs {
  private static final Hessian HESSIAN = hessian("");
  private static final ServiceCodec OPEN = codec(Runnable.class, "?serialize.allow=io.covey.");

  private Codecs() {}

  static Hessian hessian(String settings) {
    return new Hessian(
        URL.valueOf("dubbo://127.0.0.1" + settings),
        Codecs.class.getClassLoader(),
        new SpareArrays());
  }

  static ServiceCodec codec(Class<?> service, String settings) {
    return hessian(settings).codec(ServiceDescriptor.of(service));
  }

  static byte[] write(Object... values) {
    return HESSIAN.write(OPEN.catalog(), out -> Arrays.stream(values).forEach(out::writeObject));
  }

  static Object read(byte[] bytes) {
    return OPEN.decode(MethodDescriptor.ECHO, bytes)[0];
  }

  @SuppressWarnings("unchecked")
  static <T> T echo(T value) {
    return (T) read(write(new Object[] {value}));
  }

  static byte[] dubboWrites(Object... values) {
    var bytes = new ByteArrayOutputStream();
    var out = new Hessian2Output(bytes);
    try {
      for (Object value : values) {
        out.writeObject(value);
      }
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static Object dubboReads(byte[] bytes) {
    try {
      return new Hessian2Input(new ByteArrayInputStream(bytes)).readObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }

  /** The bytes with a name replaced by one as long, as from a peer with another class. */
  static byte[] renamed(byte[] bytes, String from, String to) {
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    assertThat(text).contains(from);
    return text.replace(from, to).getBytes(StandardCharsets.ISO_8859_1);
  }
}
