package io.covey.bench.node;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.stream.IntStream;

/** The answer to a query: a hundred rows, with the types that database rows have. */
@SuppressWarnings("JavaUtilDate") // Applications have them.
public final class Page implements Serializable {
  private static final int SIZE = 100;
  private static final List<String> SKUS = texts("SKU-100");
  private static final List<String> TITLES = texts("Stoneware mug, pattern ");

  private int number;
  private long total;
  private List<Product> rows = new ArrayList<>();

  /** Whether a product can be had. */
  public enum Status {
    ON_SALE,
    SOLD_OUT
  }

  /** One row. */
  public static final class Product implements Serializable {
    private long id;
    private String sku = "";
    private String title = "";
    private BigDecimal price = BigDecimal.ZERO;
    private int stock;
    private boolean listed;
    private Status status = Status.ON_SALE;
    private Date updated = new Date(0);

    private boolean matches(Product other) {
      return id == other.id
          && sku.equals(other.sku)
          && title.equals(other.title)
          && price.compareTo(other.price) == 0
          && stock == other.stock
          && listed == other.listed
          && status == other.status
          && updated.getTime() == other.updated.getTime();
    }
  }

  private static List<String> texts(String start) {
    return IntStream.range(0, SIZE).mapToObj(i -> start + i).toList();
  }

  /** Made of new objects each time, as a query's result is. */
  public static Page of(int number) {
    var page = new Page();
    page.number = number;
    page.total = 48_213;
    for (int i = 0; i < SIZE; i++) {
      var row = new Product();
      row.id = 7_000_000_000L + (long) number * SIZE + i;
      row.sku = SKUS.get(i);
      row.title = TITLES.get(i);
      row.price = BigDecimal.valueOf(1299L + 100L * i, 2);
      row.stock = i % 10 * 37;
      row.listed = i % 7 != 0;
      row.status = row.stock == 0 ? Status.SOLD_OUT : Status.ON_SALE;
      row.updated = new Date(1_700_000_000_123L + 1000L * i);
      page.rows.add(row);
    }
    return page;
  }

  /** Whether all fields are equal. */
  public boolean matches(Page other) {
    boolean same =
        number == other.number && total == other.total && rows.size() == other.rows.size();
    for (int i = 0; same && i < rows.size(); i++) {
      same = rows.get(i).matches(other.rows.get(i));
    }
    return same;
  }
}
