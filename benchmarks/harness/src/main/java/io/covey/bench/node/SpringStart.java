package io.covey.bench.node;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.context.support.ClassPathXmlApplicationContext;

/** A consumer that starts from Spring XML, makes one call, and prints its resident memory. */
public final class SpringStart {
  private SpringStart() {}

  /** The system property {@code bench.registry} holds the registry's address. */
  public static void main(String[] args) {
    PrintStream answers = System.out;
    System.setOut(System.err);
    try {
      var context = new ClassPathXmlApplicationContext("bench-consumer.xml");
      String answer = context.getBean("echo", Echo.class).echo("first");
      if (!answer.equals("first")) {
        throw new IllegalStateException("The answer was " + answer);
      }
      for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
        if (line.startsWith("VmRSS:")) {
          double kilobytes = Double.parseDouble(line.replaceAll("\\D", ""));
          answers.println(new Readings().with("resident_mb", kilobytes / 1024).line());
        }
      }
    } catch (Throwable e) {
      e.printStackTrace(System.err);
    }
    Runtime.getRuntime().halt(0);
  }
}
