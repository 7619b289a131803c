package io.covey.netty.internal;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The service of these tests. */
interface Shop {
  String hi(String name);

  String hi(String name, int times);

  Order place(Order order);

  Object any(Object value);

  byte[] bytes(int count);

  List<Object> primitives(byte b, short s, char c, float f, long l, int[] ints, String[][] texts);

  CompletableFuture<Order> later();

  void run() throws SoldOut;

  enum State {
    NEW,
    PAID {}
  }

  record Line(String item, BigDecimal price) implements Serializable {}

  record Order(List<Line> lines, State state, java.time.LocalDate due) implements Serializable {
    static Order sample() {
      var line = new Line("tea", new BigDecimal("2.50"));
      return new Order(
          List.of(line, line, new Line("jam", BigDecimal.ONE)),
          State.PAID,
          java.time.LocalDate.of(2020, 1, 2));
    }
  }

  final class SoldOut extends Exception {
    final String item;
    Object detail;

    SoldOut(String item, Throwable cause) {
      super("no " + item, cause);
      this.item = requireNonNull(item);
    }
  }

  /** No signature mentions it. */
  record Stranger(String name) implements Serializable {}

  /** No signature mentions it, but it is in this interface's package. */
  final class Closed extends RuntimeException {
    final Stranger by = new Stranger("Eve");
  }
}
