package io.covey.demo.consumer;

import io.covey.Covey;
import org.springframework.context.support.ClassPathXmlApplicationContext;

/** Calls the providers until the JVM is told to stop. */
public final class ConsumerMain {
  /** Begins the line that has the address of the status page. */
  public static final String STATUS_PAGE = "Status page: ";

  private ConsumerMain() {}

  public static void main(String[] args) {
    var context = new ClassPathXmlApplicationContext("consumer.xml");
    context.registerShutdownHook();
    context
        .getBean(Covey.class)
        .adminAddress()
        .ifPresent(address -> System.out.println(STATUS_PAGE + address));
  }
}
