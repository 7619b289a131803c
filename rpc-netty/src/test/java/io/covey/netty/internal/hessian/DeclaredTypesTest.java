package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.Codecs.codec;
import static io.covey.netty.internal.hessian.Codecs.dubboWrites;
import static io.covey.netty.internal.hessian.Codecs.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.rpc.Result;
import java.io.Serializable;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class DeclaredTypesTest {
  static class Page<T> implements Serializable {
    List<T> rows;
  }

  static final class Report<K, V> extends Page<Map<K, V>> {}

  static final class Cursor<R> extends Page<R> {
    R last;
  }

  record Item(short count, String name) implements Serializable {}

  interface Store<T> {
    CompletableFuture<List<T>> save(Map<Character, T[]> batches);
  }

  interface Middle<U> extends Store<Set<U>> {}

  interface Service extends Middle<Byte> {
    void report(Report<Short, Float> report);

    void page(Page<? extends Short> page);

    void item(Item item);

    void numbers(float single, double real, long whole);

    void containers(
        SortedSet<Short> set, Deque<Byte> deque, EnumMap<TimeUnit, Float> map, short[] array);

    void shared(Object first, List<Short> second);
  }

  private final ServiceCodec codec = codec(Service.class, "?serialize.allow=io.covey.netty.");

  private static MethodDescriptor method(String name) {
    return ServiceDescriptor.of(Service.class).methods().stream()
        .filter(method -> method.name().equals(name))
        .findAny()
        .orElseThrow();
  }

  private Object[] received(String method, Object... arguments) {
    return codec.decode(method(method), dubboWrites(arguments));
  }

  @Test
  void variablesOfGenericParentsAreResolvedInArgumentsAndResults() {
    Set<Byte> bytes = Set.of((byte) 1);
    var batches = (Map<?, ?>) received("save", Map.of('a', new Set<?>[] {bytes}))[0];
    assertThat((Object[]) batches.get('a')).containsExactly(bytes);

    Bytes reply =
        codec.replies().encode(MethodDescriptor.ECHO, Result.of(List.of(bytes)), true, true);
    assertThat(codec.replies().decode(method("save"), reply).getValue()).isEqualTo(List.of(bytes));
  }

  @Test
  void inheritedFieldTakesTheArgumentsOfItsOwner() {
    var report = new Report<Short, Float>();
    report.rows = List.of(Map.of((short) 1, 1.1f));
    assertThat(((Page<?>) received("report", report)[0]).rows).isEqualTo(report.rows);
  }

  @Test
  void subclassTakesTheArgumentsOfTheDeclaredParent() {
    var cursor = new Cursor<Short>();
    cursor.last = 3;
    assertThat(((Cursor<?>) received("page", cursor)[0]).last).isEqualTo((short) 3);
  }

  @Test
  void plainListsAndMapsBecomeTheDeclaredContainers() {
    Object[] values =
        received("containers", List.of(2, 1), List.of(3), Map.of("DAYS", 0.5), List.of(4));
    assertThat(values[0]).isInstanceOf(TreeSet.class).isEqualTo(Set.of((short) 1, (short) 2));
    assertThat(((Deque<?>) values[1]).peek()).isEqualTo((byte) 3);
    assertThat(values[2]).isInstanceOf(EnumMap.class).isEqualTo(Map.of(TimeUnit.DAYS, 0.5f));
    assertThat(values[3]).isEqualTo(new short[] {4});
  }

  @Test
  void mapFillsADeclaredObject() {
    assertThat(received("item", Map.of("name", "tea", "unknown", 1)))
        .containsExactly(new Item((short) 0, "tea"));
  }

  @Test
  void valueThatDoesNotFitNamesItsField() {
    assertThatThrownBy(() -> received("item", Map.of("count", 70_000)))
        .hasMessageContainingAll("expected short", "does not fit", "Item.count");
    assertThatThrownBy(() -> received("item", new Page<>()))
        .hasMessageContainingAll("Item but got", "Page");
  }

  @Test
  void numberChangesItsTypeOnlyIfItKeepsItsValue() {
    assertThat(received("numbers", 1.1, 1L << 53, -3.0)).containsExactly(1.1f, 0x1p53, -3L);
    for (Object[] sent :
        new Object[][] {
          {1e300, 0, 0},
          {(1 << 24) + 1, 0, 0},
          {0, (1L << 53) + 1, 0},
          {0, Long.MAX_VALUE, 0},
          {0, 0, 0x1p63},
          {0, 0, Double.NaN}
        }) {
      assertThatThrownBy(() -> received("numbers", sent)).hasMessageContaining("does not fit");
    }
  }

  @Test
  void sharedListTakesTheTypeThatOneOfItsPlacesDeclares() {
    var list = List.of((short) 1);
    Object[] received = codec.decode(method("shared"), write(list, list));
    assertThat(received[1]).isEqualTo(list).isSameAs(received[0]);
  }
}
