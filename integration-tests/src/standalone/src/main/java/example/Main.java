package example;

import org.springframework.context.support.ClassPathXmlApplicationContext;

/** Starts a provider and a consumer, makes one call, and must then exit without being told to. */
final class Main {
  private Main() {}

  public static void main(String[] args) {
    try (var provider = new ClassPathXmlApplicationContext("provider.xml");
        var consumer = new ClassPathXmlApplicationContext("consumer.xml")) {
      System.out.println(consumer.getBean(Greeter.class).greet("Ann"));
    }
  }
}
