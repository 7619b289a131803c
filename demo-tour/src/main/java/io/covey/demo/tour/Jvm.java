package io.covey.demo.tour;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A child JVM on this one's class path, and the lines that it prints. */
final class Jvm {
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final String name;
  private final Process process;
  private final Path log;

  /** An empty item marks the end. */
  private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();

  Jvm(String name, Class<?> main, Map<String, String> properties, Path log) throws IOException {
    this.name = name;
    this.log = log;
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.add("-XX:-UsePerfData"); // A killed JVM would leave the file behind.
    command.add("-Dslf4j.provider=org.slf4j.simple.SimpleServiceProvider");
    command.add("-Duser.home=" + System.getProperty("user.home"));
    properties.forEach((key, value) -> command.add("-D" + key + "=" + value));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    var reader = new Thread(this::readOutput, name + "-output");
    reader.setDaemon(true);
    reader.start();
  }

  private void readOutput() {
    try (BufferedReader output = process.inputReader()) {
      output.lines().forEach(line -> lines.add(Optional.of(line)));
    } catch (IOException | UncheckedIOException e) {
      lines.add(Optional.of("The output of " + name + " broke off: " + e));
    } finally {
      lines.add(Optional.empty());
    }
  }

  String name() {
    return name;
  }

  long pid() {
    return process.pid();
  }

  /** Waits for a line, and fails with the JVM's log if none comes. */
  String nextLine() throws IOException, InterruptedException {
    Optional<String> line = next();
    if (line.isEmpty()) {
      throw trouble("ended early");
    }
    return line.get();
  }

  /** Asks it to shut down, and returns the lines that were not read yet. */
  List<String> stop() throws IOException, InterruptedException {
    process.toHandle().destroy(); // Unlike Process.destroy, this leaves its output open.
    var rest = new ArrayList<String>();
    for (Optional<String> line = next(); line.isPresent(); line = next()) {
      rest.add(line.get());
    }
    return rest;
  }

  /** Ends it as a crash would: it neither unregisters nor finishes its calls. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  private Optional<String> next() throws IOException, InterruptedException {
    Optional<String> line = lines.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    if (line == null) {
      throw trouble("was silent for " + PATIENCE.toSeconds() + " s");
    }
    return line;
  }

  private IOException trouble(String what) throws IOException {
    return new IOException(
        name + " " + what + ". Its log:\n" + new String(Files.readAllBytes(log), UTF_8));
  }
}
