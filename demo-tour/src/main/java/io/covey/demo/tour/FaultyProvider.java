package io.covey.demo.tour;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.springframework.context.support.ClassPathXmlApplicationContext;

/** A provider JVM that notes each call, then stalls, is slow, throws or crashes if told to. */
public final class FaultyProvider implements Probe {
  private final String name;
  private final Ledger ledger;

  public FaultyProvider(String name, String ledger) {
    this.name = name;
    this.ledger = new Ledger(Path.of(ledger));
  }

  public static void main(String[] args) {
    new ClassPathXmlApplicationContext("tour-provider.xml").registerShutdownHook();
    System.out.println("Serving");
  }

  @Override
  public List<String> ask(String call, String fault) {
    ledger.note(call, name);
    if (fault.contains(name + " stalls") || fault.equals("all stall")) {
      sleep(Duration.ofMinutes(5));
    } else if (fault.contains(name + " is slow")) {
      sleep(Duration.ofSeconds(1));
    } else if (fault.contains(name + " throws")) {
      throw new IllegalStateException(name + " is broken");
    } else if (fault.contains(name + " crashes")) {
      Runtime.getRuntime().halt(1);
    }
    return List.of(name);
  }

  private static void sleep(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
