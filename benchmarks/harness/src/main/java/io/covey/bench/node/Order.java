package io.covey.bench.node;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A business object of the kind that services exchange: mutable classes, as most of them are. */
public final class Order implements Serializable {
  private long id;
  private String customer = "";
  private String address = "";
  private boolean paid;
  private List<Line> lines = new ArrayList<>();

  /** One product of an order. */
  public static final class Line implements Serializable {
    private String product = "";
    private String title = "";
    private int quantity;
    private long cents;
  }

  /** An order of so many products. */
  public static Order withLines(int count) {
    var order = new Order();
    order.id = 7_000_000_001L;
    order.customer = "customer-48213";
    order.address = "12 Harbour Road, Northport 40213";
    order.paid = true;
    for (int i = 0; i < count; i++) {
      var line = new Line();
      line.product = "SKU-" + (100_000 + i);
      line.title = "Stoneware mug, pattern " + i;
      line.quantity = i + 1;
      line.cents = 1299L + 100L * i;
      order.lines.add(line);
    }
    return order;
  }

  /** Whether all fields are equal. */
  public boolean matches(Order other) {
    boolean same =
        id == other.id
            && customer.equals(other.customer)
            && address.equals(other.address)
            && paid == other.paid
            && lines.size() == other.lines.size();
    for (int i = 0; same && i < lines.size(); i++) {
      Line mine = lines.get(i);
      Line theirs = other.lines.get(i);
      same =
          mine.product.equals(theirs.product)
              && mine.title.equals(theirs.title)
              && mine.quantity == theirs.quantity
              && mine.cents == theirs.cents;
    }
    return same;
  }
}
