package io.covey.cluster.internal.merger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.Fleet;
import io.covey.internal.extension.Extensions;
import io.covey.rpc.Invocation;
import io.covey.rpc.RpcException;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MergeTest {
  private static final Extensions EXTENSIONS = new Extensions(MergeTest.class.getClassLoader());
  private static final Invocation CALL = new Fleet().get();

  private static Object merge(String merger, Class<?> type, List<?> values) {
    return Merge.of(merger, type, EXTENSIONS).apply(new ArrayList<>(values), CALL);
  }

  @Property(seed = "1", tries = 200)
  void listsAreJoinedInOrderSkippingNulls(
      @ForAll @Size(min = 1, max = 6) List<List<Integer>> parts) {
    var withNull = new ArrayList<>(parts);
    withNull.add(parts.size() / 2, null);

    assertThat(merge("true", List.class, withNull))
        .isEqualTo(parts.stream().flatMap(List::stream).toList());
  }

  @Property(seed = "2", tries = 200)
  void setsAreUnitedInOrderOfFirstAppearance(
      @ForAll @Size(min = 2, max = 6) List<Set<Byte>> parts) {
    assertThat(new ArrayList<Object>((Set<?>) merge("true", Set.class, parts)))
        .isEqualTo(parts.stream().flatMap(Set::stream).distinct().toList());
  }

  @Property(seed = "3", tries = 200)
  void inMapsTheLaterValueWins(
      @ForAll Map<Byte, Integer> first, @ForAll Map<Byte, Integer> second) {
    Map<?, ?> merged = (Map<?, ?>) merge("true", Map.class, List.of(first, second));

    assertThat(merged)
        .hasSize(
            (int)
                Stream.concat(first.keySet().stream(), second.keySet().stream())
                    .distinct()
                    .count());
    merged.forEach(
        (key, value) -> assertThat(value).isEqualTo(second.getOrDefault(key, first.get(key))));
  }

  @Property(seed = "4", tries = 200)
  void arraysAreJoinedInOrder(@ForAll @Size(min = 2, max = 6) List<long[]> parts) {
    assertThat(merge("long", long[].class, parts))
        .isEqualTo(parts.stream().flatMapToLong(Arrays::stream).toArray());
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        boolean.class,
        byte.class,
        char.class,
        short.class,
        int.class,
        long.class,
        float.class,
        double.class,
        String.class
      })
  void arraysOfEveryTypeMergeEvenIfAllAreEmpty(Class<?> element) {
    for (int length : new int[] {0, 2}) {
      Object part = Array.newInstance(element, length);

      assertThat(merge("true", element.arrayType(), List.of(part, part)))
          .isExactlyInstanceOf(element.arrayType())
          .isEqualTo(Array.newInstance(element, 2 * length));
    }
  }

  @Test
  void aMethodsResultBecomesTheAccumulator() {
    assertThat(merge(".concat", String.class, List.of("a", "b", "c"))).isEqualTo("abc");
    assertThat(merge(".add", BigInteger.class, Arrays.asList(null, BigInteger.ONE, BigInteger.ONE)))
        .isEqualTo(BigInteger.TWO);
  }

  @Test
  void aMergerThatThrowsFailsTheCallWithTheCause() {
    assertThatThrownBy(
            () -> merge(".divide", BigInteger.class, List.of(BigInteger.ONE, BigInteger.ZERO)))
        .isInstanceOf(RpcException.class)
        .hasRootCauseInstanceOf(ArithmeticException.class);
  }

  @Test
  void anAnswerOfAnotherTypeIsNamed() {
    assertThatThrownBy(() -> merge("list", Object.class, List.of("a", "b")))
        .hasMessageContaining("takes java.util.List, but got java.lang.String");
  }
}
