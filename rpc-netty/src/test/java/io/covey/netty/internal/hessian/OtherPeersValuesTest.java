package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.Codecs.codec;
import static io.covey.netty.internal.hessian.Codecs.dubboWrites;
import static io.covey.netty.internal.hessian.Codecs.read;
import static io.covey.netty.internal.hessian.Codecs.renamed;
import static io.covey.netty.internal.hessian.Codecs.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.alibaba.com.caucho.hessian.io.java8.SerializationConfig;
import io.covey.internal.call.MethodDescriptor;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What peers send whose classes, settings or language are not those of this end. */
@SuppressWarnings({"UnusedVariable", "UnusedMethod"})
class OtherPeersValuesTest {
  static final class Theirs implements Serializable {
    Object flag;
    Object count;
    Object text;

    Theirs(Object flag, Object count, Object text) {
      this.flag = flag;
      this.count = count;
      this.text = text;
    }
  }

  static final class OurOwn implements Serializable {
    boolean flag;
    int count = 3;
    String text;
  }

  public static final class Rows extends ArrayList<String> {}

  public static final class Json extends HashMap<String, Object> {}

  static final class Rebuilt implements Serializable {
    String text;
    transient int length;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      length = text.length();
    }
  }

  private static OurOwn received(Object flag, Object count, Object text) {
    return (OurOwn) read(renamed(dubboWrites(new Theirs(flag, count, text)), "Theirs", "OurOwn"));
  }

  private static Object decode(String settings, byte[] bytes) {
    return codec(Runnable.class, settings).decode(MethodDescriptor.ECHO, bytes)[0];
  }

  private static byte[] inCompactMode(Object value) throws Exception {
    Method mode = SerializationConfig.class.getDeclaredMethod("setCompactMode", boolean.class);
    mode.setAccessible(true);
    mode.invoke(null, true);
    try {
      return dubboWrites(value);
    } finally {
      mode.invoke(null, false);
    }
  }

  @Test
  void aBooleanOnOneEndMayBeANumberOrTextOnTheOther() {
    OurOwn seen = received(1, true, false);
    assertThat(List.<Object>of(seen.flag, seen.count, seen.text)).containsExactly(true, 1, "false");
    assertThat(received("true", 0, "").flag).isTrue();
    assertThatThrownBy(() -> received(2, 0, "")).hasMessageContaining("OurOwn.flag");
    assertThatThrownBy(() -> received("yes", 0, "")).hasMessageContaining("OurOwn.flag");
    assertThatThrownBy(() -> received(true, 2.5, "")).hasMessageContaining("OurOwn.count");
  }

  @Test
  void aNullMakesAPrimitiveZero() {
    assertThat(received(null, null, null).count).isZero();
  }

  @Test
  void whatJavaScriptSendsAsAnObjectIsAMap() {
    byte[] sorted = write(new TreeMap<>(Map.of("a", 1)));
    assertThat(read(renamed(sorted, "\21java.util.TreeMap", "\20java.lang.Object")))
        .isEqualTo(Map.of("a", 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "?serialize.check.status=DISABLE"})
  void aListOrMapOfAClassThatOnlyTheSenderHasIsAPlainOne(String settings) {
    var rows = new Rows();
    rows.add("a");
    var json = new Json();
    json.put("a", 1);
    assertThat(decode(settings, renamed(dubboWrites(rows), "$Rows", "$Gone")))
        .isEqualTo(List.of("a"));
    assertThat(decode(settings, renamed(dubboWrites(json), "$Json", "$Gone")))
        .isEqualTo(Map.of("a", 1));
    assertThatThrownBy(
            () -> decode(settings, renamed(dubboWrites(new OurOwn()), "OurOwn", "Absent")))
        .hasMessageContaining("Absent");
  }

  @Test
  void compactTimesArrive() throws Exception {
    LocalDateTime moment = LocalDateTime.of(2020, 2, 29, 1, 2, 3, 4);
    LocalDate day = moment.toLocalDate();
    var times =
        new ArrayList<Object>(
            List.of(
                moment,
                day,
                moment.toLocalTime(),
                day.plusDays(1),
                day,
                moment.atZone(ZoneOffset.UTC)));
    byte[] compact = inCompactMode(times);
    assertThat(compact).hasSizeLessThan(dubboWrites(times).length);
    assertThat(read(compact)).isEqualTo(times);
  }

  @Test
  void readObjectRunsOnlyInAClassThatTheApplicationHasChosen() {
    var sent = new Rebuilt();
    sent.text = "four";
    assertThat(((Rebuilt) read(dubboWrites(sent))).length).isEqualTo(4);
    assertThatThrownBy(() -> decode("?serialize.check.status=DISABLE", dubboWrites(sent)))
        .hasMessageContainingAll("readObject", "serialize.allow");
  }
}
