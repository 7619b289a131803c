package example.programs;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.service.GenericException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a program prints for the test to compare. The mark tells it from log lines. */
public final class Report {
  private static final Logger log = LoggerFactory.getLogger(Report.class);

  private Report() {}

  public static void say(Object line) {
    System.out.println("| " + line);
  }

  public static void attempt(String what, Callable<?> code) {
    say(what + ": " + outcome(code));
  }

  /** The value, or what was thrown, without the messages that each framework words itself. */
  public static String outcome(Callable<?> code) {
    try {
      return String.valueOf(code.call());
    } catch (ExecutionException e) {
      return "failed with " + describe(e.getCause());
    } catch (Exception e) {
      log.info("A call threw", e);
      return "threw " + describe(e);
    }
  }

  private static String describe(Throwable thrown) {
    if (thrown instanceof RpcException failure) {
      return failure.getClass().getName() + " " + failure.getCode();
    } else if (thrown instanceof GenericException told) {
      return told.getClass().getName()
          + " "
          + told.getExceptionClass()
          + " "
          + told.getExceptionMessage();
    }
    return thrown.toString();
  }

  /** Runs a program, and ends the JVM whatever threads are left. */
  public static void run(Callable<?> program) {
    try {
      program.call();
      System.exit(0);
    } catch (Throwable failure) {
      say("The program failed: " + failure);
      log.error("The program failed", failure);
      System.exit(1);
    }
  }
}
