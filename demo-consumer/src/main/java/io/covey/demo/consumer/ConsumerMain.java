package io.covey.demo.consumer;

import org.springframework.context.support.ClassPathXmlApplicationContext;

/** Calls the providers until the JVM is told to stop. */
public final class ConsumerMain {
  private ConsumerMain() {}

  public static void main(String[] args) {
    new ClassPathXmlApplicationContext("consumer.xml").registerShutdownHook();
  }
}
