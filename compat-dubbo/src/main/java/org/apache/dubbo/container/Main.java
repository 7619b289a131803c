package org.apache.dubbo.container;

import static java.util.Objects.requireNonNull;

import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import java.util.concurrent.CountDownLatch;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.support.ClassPathXmlApplicationContext;

/**
 * Runs the Spring files that {@code -Ddubbo.spring.config} names, or else {@code
 * classpath*:META-INF/spring/*.xml}, until the JVM is told to stop.
 */
public class Main {
  private Main() {}

  /** Takes the names of containers, of which Covey has only {@code spring}. */
  @SuppressWarnings("SystemOut") // Start scripts wait for this line.
  public static void main(String[] containers) throws InterruptedException {
    String named =
        containers.length > 0
            ? String.join(",", containers)
            : System.getProperty("dubbo.container");
    if (!Text.commaList(named).stream().allMatch("spring"::equals)) {
      throw ConfigurationException.badValue("dubbo.container", requireNonNull(named), "spring");
    }
    String files = System.getProperty("dubbo.spring.config", "").strip();
    var context =
        new ClassPathXmlApplicationContext(
            (files.isEmpty() ? "classpath*:META-INF/spring/*.xml" : files).split("[,\\s]+", -1),
            false);
    var closed = new CountDownLatch(1);
    context.addApplicationListener(
        event -> {
          if (event instanceof ContextClosedEvent closing
              && closing.getApplicationContext().equals(context)) {
            closed.countDown();
          }
        });
    context.refresh();
    context.registerShutdownHook();
    context.start();
    System.out.println("Dubbo service server started!");
    closed.await();
  }
}
