package io.covey.spring.scanned;

import io.covey.spring.Shop;
import io.covey.spring.annotation.DubboService;
import io.covey.spring.annotation.EnableDubbo;
import io.covey.spring.annotation.Method;

/** An application whose package is scanned. */
@EnableDubbo
public class Market {
  @DubboService(
      timeout = 60_000,
      version = "${edition:1}",
      parameters = {"a", "1", "b=2", "c:3"},
      methods = @Method(name = "count", retries = 0, isReturn = false))
  public static class Booth implements Shop {
    @Override
    public String sell(String item) {
      return item + " from booth";
    }

    @Override
    public int count() {
      return 2;
    }
  }
}
