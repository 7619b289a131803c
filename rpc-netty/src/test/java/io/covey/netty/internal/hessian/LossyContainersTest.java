package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.Codecs.codec;
import static io.covey.netty.internal.hessian.Codecs.dubboWrites;
import static io.covey.netty.internal.hessian.Codecs.echo;
import static io.covey.netty.internal.hessian.Codecs.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Lists and maps that would lose something if they were read by their type arguments. */
@SuppressWarnings({"UnusedVariable", "JavaUtilDate"})
class LossyContainersTest {
  record User(String id) implements Serializable {}

  static final class Tree implements Serializable {
    List<Tree> a;
  }

  public static final class Recent extends LinkedHashMap<String, String> {
    int max;

    @Override
    protected boolean removeEldestEntry(Map.Entry<String, String> eldest) {
      return size() > max;
    }
  }

  public static final class WithAll extends ArrayList<String> {
    WithAll() {
      add("all");
    }
  }

  static final class Zoned extends Date {
    String zone;
  }

  interface Service {
    void users(List<User> users, Object after);

    void arrays(List<int[]> arrays);

    void sets(Map<String, Set<String>> sets);

    void keys(Map<String, String> texts, Set<Long> numbers);

    void tree(List<Tree> trees);

    void shared(Map<String, String> plain, NavigableMap<String, String> sorted);

    void zoned(Zoned date);
  }

  private final ServiceCodec codec = codec(Service.class, "");

  private static MethodDescriptor method(String name) {
    return ServiceDescriptor.of(Service.class).methods().stream()
        .filter(method -> method.name().equals(name))
        .findAny()
        .orElseThrow();
  }

  private Object[] received(String method, Object... arguments) {
    return codec.decode(method(method), dubboWrites(arguments));
  }

  private static Object row(Object key, Object value) {
    return new HashMap<>(Map.of(key, value));
  }

  @Test
  void aMapBecomesAnObjectOnlyIfAllOfItFits() {
    var later = new ArrayList<>(List.of(LocalDate.EPOCH));
    List<Object> rows = List.of(row("user_name", "ann"), row(1, "a"), row("id", later));
    assertThat(received("users", new ArrayList<>(rows), later)).containsExactly(rows, later);
    assertThat(received("users", List.of(row("id", "7")), null)[0])
        .isEqualTo(List.of(new User("7")));
  }

  @Test
  void itemsThatDoNotFitOrWouldBecomeEqualArriveAsSent() {
    assertThat(received("arrays", List.of(List.of("a")))[0]).isEqualTo(List.of(List.of("a")));
    assertThat(received("sets", row("k", List.of("a", "a")))[0])
        .isEqualTo(Map.of("k", List.of("a", "a")));
    Object[] sent = {new HashMap<>(Map.of(1, "a", "1", "b")), new HashSet<>(Set.of(1, 1L))};
    assertThat(received("keys", sent)).isEqualTo(sent);
  }

  @Test
  void readingAgainIsBounded() {
    String nested = "79 48 01 61".repeat(200) + "4e" + "01 62 4e 5a".repeat(200);
    assertThatThrownBy(() -> codec.decode(method("tree"), hex(nested)))
        .hasMessageContaining("a map with the key b");
  }

  @Test
  void aContainerThatDropsOrAddsItemsByItselfIsRefusedOrCorrected() {
    var recent = new Recent();
    recent.max = 5;
    recent.put("a", "b");
    assertThatThrownBy(() -> echo(recent)).hasMessageContaining("does not keep all the items");
    assertThat(echo(new WithAll())).containsExactly("all");
  }

  @Test
  void aContainerThatWentAsAPlainOneIsSentAgainWhereItsClassIsDeclared() {
    var map = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
    map.put("a", "b");
    Object[] sent = {map, map};
    assertThat(codec.decode(method("shared"), codec.encode(method("shared"), sent)))
        .isEqualTo(sent);
  }

  @Test
  void aDateThatWouldLoseAFieldOfItsOwnIsRefused() {
    var date = new Zoned();
    Object[] sent = {date};
    assertThat(codec.decode(method("zoned"), codec.encode(method("zoned"), sent))).isEqualTo(sent);
    date.zone = "Asia/Shanghai";
    assertThatThrownBy(() -> codec.encode(method("zoned"), sent))
        .hasMessageContaining("without its field zone");
  }
}
