package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.Codecs.dubboReads;
import static io.covey.netty.internal.hessian.Codecs.dubboWrites;
import static io.covey.netty.internal.hessian.Codecs.read;
import static io.covey.netty.internal.hessian.Codecs.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcException;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random graphs with sharing and cycles. A failure names the seed that repeats it. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete"})
class GeneratedGraphsTest {
  private static final int SEEDS = 1000;

  enum Colour {
    RED,
    GREEN {}
  }

  record Pair<A, B>(A first, B second) implements Serializable {}

  static class Node implements Serializable {
    int id;
    float weight;
    char mark;
    Object any;
    Node next;
    List<Node> children;
  }

  static final class Leaf extends Node {
    long[] numbers;
  }

  /** Needs the full generic type of each field, which is more than hessian-lite uses. */
  static final class Deep extends Node {
    Map<Character, List<Pair<Short, Set<Byte>>>> index;
    Pair<Node, List<Float>[]> pair;
  }

  private static final class Generator {
    private final Random random;
    private final boolean deep;
    private final List<Node> nodes = new ArrayList<>();

    Generator(int seed, boolean deep) {
      this.random = new Random(seed);
      this.deep = deep;
    }

    long number() {
      return random.nextLong() >> random.nextInt(64);
    }

    <T> List<T> several(Supplier<T> each) {
      var all = new ArrayList<T>();
      for (int i = random.nextInt(10) == 0 ? 9 : random.nextInt(4); i > 0; i--) {
        all.add(each.get());
      }
      return all;
    }

    String text() {
      int bound = List.of(0x80, 0x800, 0x10000).get(random.nextInt(3));
      var text = new StringBuilder();
      random.ints(random.nextInt(40), 0, bound).forEach(c -> text.append((char) c));
      return text.toString();
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    Node node(int depth) {
      if (!nodes.isEmpty() && (depth == 0 || random.nextInt(4) == 0)) {
        return nodes.get(random.nextInt(nodes.size()));
      }
      int kind = random.nextInt(deep ? 3 : 2);
      Node node = kind == 0 ? new Node() : kind == 1 ? new Leaf() : new Deep();
      nodes.add(node);
      node.id = (int) number();
      node.weight = random.nextFloat();
      node.mark = (char) random.nextInt();
      node.any = value(depth - 1);
      node.next = random.nextBoolean() ? node(depth - 1) : null;
      node.children = several(() -> node(depth - 1));
      if (node instanceof Leaf leaf) {
        leaf.numbers = several(this::number).stream().mapToLong(each -> each).toArray();
      } else if (node instanceof Deep typed) {
        Supplier<Pair<Short, Set<Byte>>> pairs =
            () -> new Pair<>((short) number(), new LinkedHashSet<>(several(() -> (byte) number())));
        typed.index = new TreeMap<>(Map.of(node.mark, several(pairs)));
        typed.pair = new Pair<>(node(depth - 1), new List[] {several(random::nextFloat)});
      }
      return node;
    }

    Object value(int depth) {
      return switch (random.nextInt(depth == 0 ? 12 : 18)) {
        case 0 -> null;
        case 1 -> (int) number();
        case 2 -> number();
        case 3 -> number() / Math.pow(10, random.nextInt(5));
        case 4 -> text();
        case 5 -> text().getBytes(UTF_8);
        case 6 -> random.nextBoolean() ? Colour.RED : Colour.GREEN;
        case 7 ->
            new BigInteger(random.nextInt(130), random).multiply(BigInteger.valueOf(number()));
        case 8 -> BigDecimal.valueOf(number(), random.nextInt(9) - 3);
        case 9 -> new Date(number() / 60_000 * (random.nextBoolean() ? 60_000 : 1));
        case 10 -> LocalDate.ofEpochDay(number() % 1_000_000);
        case 11 -> Instant.ofEpochMilli(number()).atZone(ZoneId.of("Europe/Paris"));
        case 12 -> several(() -> value(depth - 1));
        case 13 -> new LinkedList<>(several(() -> value(depth - 1)));
        case 14 -> several(() -> value(depth - 1)).toArray();
        case 15 -> {
          var map = new LinkedHashMap<String, Object>();
          several(this::text).forEach(key -> map.put(key, value(depth - 1)));
          yield map;
        }
        case 16 -> new Pair<>(value(depth - 1), text());
        default -> node(depth);
      };
    }
  }

  /** Prints every class and value, and a number for each node, so that sharing is compared too. */
  private static String print(Object value, Map<Object, Integer> seen) {
    List<Object> parts = new ArrayList<>();
    if (value == null) {
      return "null";
    } else if (value instanceof Node node) {
      if (seen.putIfAbsent(node, seen.size()) != null) {
        return "#" + seen.get(node);
      }
      Collections.addAll(
          parts, node.id, node.weight, node.mark, node.any, node.next, node.children);
      parts.add(node instanceof Leaf leaf ? leaf.numbers : null);
      parts.add(node instanceof Deep deep ? new Object[] {deep.index, deep.pair} : null);
    } else if (value instanceof Pair<?, ?> pair) {
      Collections.addAll(parts, pair.first, pair.second);
    } else if (value instanceof Collection<?> collection) {
      parts.addAll(collection);
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, each) -> Collections.addAll(parts, key, each));
    } else if (value.getClass().isArray()) {
      IntStream.range(0, Array.getLength(value)).forEach(i -> parts.add(Array.get(value, i)));
    } else {
      return value.getClass().getName()
          + ' '
          + (value instanceof Date date ? date.getTime() : value);
    }
    return value.getClass().getName() + parts.stream().map(part -> print(part, seen)).toList();
  }

  private static void assertGraphsSurvive(boolean deep, UnaryOperator<Object> journey) {
    for (int seed = 0; seed < SEEDS; seed++) {
      Node sent = new Generator(seed, deep).node(3);
      assertThat(sent)
          .as("seed %d", seed)
          .satisfies(
              graph ->
                  assertThat(print(journey.apply(graph), new IdentityHashMap<>()))
                      .isEqualTo(print(graph, new IdentityHashMap<>())));
    }
  }

  @Test
  void coveyReturnsWhatWasSent() {
    assertGraphsSurvive(true, Codecs::echo);
  }

  @Test
  void coveyReadsWhatDubboWrites() {
    assertGraphsSurvive(true, graph -> read(dubboWrites(graph)));
  }

  @Test
  void dubboReadsWhatCoveyWrites() {
    assertGraphsSurvive(false, graph -> dubboReads(write(graph)));
  }

  @Test
  void damagedBodyIsReadOrRefusedButNothingElse() {
    int refused = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      byte[] bytes = write(new Generator(seed, true).node(2));
      var random = new Random(seed);
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      try {
        read(bytes);
      } catch (RpcException e) {
        assertThat(e.getKind()).as("seed %d", seed).isEqualTo(FailureKind.FUTILE);
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }
}
