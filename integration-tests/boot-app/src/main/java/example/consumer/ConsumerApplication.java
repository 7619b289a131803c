package example.consumer;

import example.Greeter;
import io.covey.spring.annotation.DubboReference;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class ConsumerApplication {
  @DubboReference(group = "north", version = "1.0")
  private Greeter greeter;

  public String welcome(String name) {
    return greeter.greet(name);
  }

  public static void main(String[] args) {
    try (var context = SpringApplication.run(ConsumerApplication.class, args)) {
      System.out.println("| " + context.getBean(ConsumerApplication.class).welcome("Ann"));
    }
  }
}
