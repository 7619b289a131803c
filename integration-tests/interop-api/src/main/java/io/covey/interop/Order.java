package io.covey.interop;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Nested objects. They are not records, which Dubbo cannot read before 3.3. */
public final class Order implements Serializable {
  private static final long serialVersionUID = 1;

  public long id;
  public Status status = Status.OPEN;
  public @Nullable Order replaces;
  public List<Line> lines = new ArrayList<>();
  public Map<String, Line> gifts = new HashMap<>();

  /** How far an order is. */
  public enum Status {
    OPEN,
    PAID
  }

  /** One item of an order. */
  public static final class Line implements Serializable {
    private static final long serialVersionUID = 1;

    public String item = "";
    public short quantity;
    public BigDecimal price = BigDecimal.ZERO;
  }
}
