package io.covey.demo.provider;

import org.springframework.context.support.ClassPathXmlApplicationContext;

/** Serves until the JVM is told to stop, then finishes the running calls. */
public final class ProviderMain {
  private ProviderMain() {}

  public static void main(String[] args) {
    new ClassPathXmlApplicationContext("provider.xml").registerShutdownHook();
    System.out.println("Serving; Ctrl-C stops");
  }
}
