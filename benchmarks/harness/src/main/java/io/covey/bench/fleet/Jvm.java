package io.covey.bench.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.bench.node.Node;
import io.covey.bench.node.Usage;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A {@link Node} in a process of its own, which cannot outlive the thread that started it. */
public abstract class Jvm {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Process process;
  private final BufferedWriter orders;
  private final BufferedReader answers;
  private final Path log;

  /** Returns at once, so that several can start side by side. */
  Jvm(List<String> arguments, Path home) {
    log = home.resolve("log");
    // The kernel ends the child even if it is frozen and this JVM is killed.
    var command = new ArrayList<>(List.of("setpriv", "--pdeathsig", "KILL"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // Standard output carries the answers.
    command.addAll(List.of("-Xlog:disable", "-XX:+DisplayVMOutputToStderr"));
    command.addAll(List.of("-Duser.home=" + home, "-Dorg.slf4j.simpleLogger.showDateTime=true"));
    command.addAll(arguments);
    try {
      Files.createDirectories(home);
      process =
          new ProcessBuilder(command).directory(home.toFile()).redirectError(log.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    orders = process.outputWriter(UTF_8);
    answers = process.inputReader(UTF_8);
  }

  public final Usage usage() {
    return Usage.parse(ask("usage"));
  }

  /** SIGKILL. */
  public final void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** SIGTERM. Returns how long the process took to end. */
  public final Duration terminate() {
    // Process.destroy() would also close the input, on which a node halts.
    process.toHandle().destroy();
    return Wait.require("the JVM of " + log + " to stop", () -> !process.isAlive());
  }

  /** SIGSTOP. */
  public final void freeze() {
    signal("STOP");
  }

  /** SIGCONT. */
  public final void thaw() {
    signal("CONT");
  }

  final ProcessHandle handle() {
    return process.toHandle();
  }

  final boolean isAlive() {
    return process.isAlive();
  }

  final String ask(String order) {
    send(order);
    return answer();
  }

  final void send(String order) {
    try {
      orders.write(order + "\n");
      orders.flush();
    } catch (IOException e) {
      throw new UncheckedIOException("A JVM is gone; see " + log, e);
    }
  }

  final String answer() {
    // Only the end of the process ends a read of its pipe.
    var answered =
        new CompletableFuture<Boolean>().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    answered.exceptionally(timeout -> process.toHandle().destroyForcibly());
    try {
      String answer = answers.readLine();
      if (answer == null) {
        throw new IOException("End of output");
      }
      return answer;
    } catch (IOException e) {
      throw new UncheckedIOException("A JVM did not answer; see " + log, e);
    } finally {
      answered.complete(true);
    }
  }

  private void signal(String name) {
    try {
      Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
      if (kill.onExit().join().exitValue() != 0) {
        throw new IOException("kill failed");
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Could not send SIG" + name + " to the JVM of " + log, e);
    }
  }
}
