package example.provider;

import example.Greeter;
import io.covey.spring.annotation.DubboService;

@DubboService(version = "1.0")
class FriendlyGreeter implements Greeter {
  @Override
  public String greet(String name) {
    return "Hello, " + name;
  }
}
