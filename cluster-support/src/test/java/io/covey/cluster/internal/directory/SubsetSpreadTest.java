package io.covey.cluster.internal.directory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** 1,000 consumers with {@code subset=20} among 1,000 providers. It prints the manual's figures. */
final class SubsetSpreadTest {
  private static final int SIZE = 1000;
  private static final int SUBSET = 20;

  private static String address(int number) {
    return "10.0.%d.%d:20880".formatted(number / 250, number % 250);
  }

  private static Set<String> subset(List<String> providers, long seed) {
    return Set.copyOf(Subset.ranked(providers, seed).subList(0, SUBSET));
  }

  @Test
  void spreadsConnectionsAndMovesFewWhenAProviderJoins() {
    List<String> before = IntStream.range(0, SIZE).mapToObj(SubsetSpreadTest::address).toList();
    List<String> after =
        IntStream.rangeClosed(0, SIZE).mapToObj(SubsetSpreadTest::address).toList();
    var connections = new HashMap<String, Integer>();
    var opened = new ArrayList<String>();
    for (long seed : new Random(1).longs(SIZE).toArray()) {
      Set<String> members = subset(before, seed);
      members.forEach(member -> connections.merge(member, 1, Integer::sum));
      subset(after, seed).stream().filter(member -> !members.contains(member)).forEach(opened::add);
    }
    int[] sorted =
        before.stream().mapToInt(each -> connections.getOrDefault(each, 0)).sorted().toArray();
    System.out.printf(
        "Consumers per provider: least %d, 5th percentile %d, median %d, 95th %d, most %d. A join moves %d of %d connections.%n",
        sorted[0], sorted[50], sorted[500], sorted[950], sorted[999], opened.size(), SIZE * SUBSET);

    assertThat(sorted[0]).isGreaterThanOrEqualTo(5);
    assertThat(sorted[50]).isGreaterThanOrEqualTo(12);
    assertThat(sorted[950]).isLessThanOrEqualTo(28);
    assertThat(sorted[999]).isLessThanOrEqualTo(40);
    assertThat(opened).hasSizeBetween(5, 40).containsOnly(address(SIZE));
  }
}
