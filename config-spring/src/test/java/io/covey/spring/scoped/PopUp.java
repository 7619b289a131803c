package io.covey.spring.scoped;

import io.covey.spring.Shop;
import io.covey.spring.annotation.DubboService;
import java.util.UUID;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;

/** A service of which each call gets a new instance. */
@DubboService(timeout = 60_000)
@Scope(value = "prototype", proxyMode = ScopedProxyMode.TARGET_CLASS)
public class PopUp implements Shop {
  private final UUID id = UUID.randomUUID();

  @Override
  public String sell(String item) {
    return item + " from " + id;
  }

  @Override
  public int count() {
    return 0;
  }
}
