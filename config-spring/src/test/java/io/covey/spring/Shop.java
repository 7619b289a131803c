package io.covey.spring;

/** The service of these tests. */
public interface Shop {
  String sell(String item);

  int count();

  /** Signs what it sells. */
  final class Stall implements Shop {
    private String name = "stall";

    public void setName(String name) {
      this.name = name;
    }

    @Override
    public String sell(String item) {
      if (item.isEmpty()) {
        throw new IllegalArgumentException("nothing to sell");
      }
      return item + " from " + name;
    }

    @Override
    public int count() {
      return 1;
    }
  }
}
