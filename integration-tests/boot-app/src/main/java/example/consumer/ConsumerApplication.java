package example.consumer;

import example.Greeter;
import io.covey.spring.annotation.DubboReference;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class ConsumerApplication {
  @DubboReference(group = "north", version = "1.0")
  private Greeter greeter;

  public String welcome(String name) {
    return greeter.greet(name);
  }
}
