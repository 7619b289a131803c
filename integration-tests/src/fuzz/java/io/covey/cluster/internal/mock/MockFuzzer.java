package io.covey.cluster.internal.mock;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.cluster.internal.settings.MockSpec;
import io.covey.cluster.internal.settings.Settings;
import io.covey.rpc.ConfigurationException;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.TimeUnit;

/**
 * Reads a {@code mock} setting, and its value as each of several types that a method may return.
 */
public final class MockFuzzer {
  record Returns(
      Object any,
      int number,
      char letter,
      BigDecimal price,
      long[] array,
      Item item,
      Set<Object> set,
      SortedMap<Object, Item> sorted) {}

  record Item(String name, int count, TimeUnit unit, List<Item> parts) {}

  private MockFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    Optional<MockSpec> spec;
    try {
      spec = Settings.MOCK.parse("mock", new String(bytes, UTF_8));
    } catch (ConfigurationException refused) {
      return;
    }
    if (spec.isEmpty() || spec.get().action() != MockSpec.Action.RETURN) {
      return;
    }
    for (RecordComponent returned : Returns.class.getRecordComponents()) {
      try {
        MockValues.of(spec.get().argument(), returned.getGenericType());
      } catch (IllegalArgumentException | ArithmeticException refused) {
        // These two become a ConfigurationException.
      }
    }
  }
}
