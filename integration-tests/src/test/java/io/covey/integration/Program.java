package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One of {@code dubbo-programs} in a JVM of its own. Its log is in a folder of {@code
 * target/programs}.
 */
final class Program implements AutoCloseable {
  private static final Path BUILT = Path.of("dubbo-programs", "target").toAbsolutePath();
  static final Path BRIDGE =
      Path.of("..", "compat-dubbo", "target", "classes").toAbsolutePath().normalize();

  private static final Pattern LIBRARIES = Pattern.compile("/csp/|/dev33/|seata|/commons-lang/");
  private static final Pattern ON_BOTH =
      Pattern.compile("/springframework/|validat|/jboss/|/classmate/|/slf4j-simple/");
  private static final Pattern NOT_FOR_USERS =
      Pattern.compile("/springframework/|/logback/|/test-classes|/micrometer/");

  private final Process process;
  private final Path output;

  /** What runs a program. */
  enum Framework {
    DUBBO,
    COVEY;

    /** Real Dubbo takes long to start, so it is the control only with {@code -Pmatrix}. */
    static List<Framework> toRun() {
      return Boolean.getBoolean("covey.matrix") ? List.of(values()) : List.of(COVEY);
    }

    /** Without the jars of {@link #libraries}. */
    List<String> classPath() throws IOException {
      List<String> dubbos = dubbos().filter(LIBRARIES.asPredicate().negate()).toList();
      if (this == DUBBO) {
        return Stream.concat(dubbos.stream(), Stream.of(BUILT.resolve("container").toString()))
            .toList();
      }
      Stream<String> coveys =
          entries(System.getProperty("java.class.path"))
              .filter(NOT_FOR_USERS.asPredicate().negate());
      return Stream.of(
              Stream.of(BRIDGE.toString()), dubbos.stream().filter(ON_BOTH.asPredicate()), coveys)
          .flatMap(Function.identity())
          .toList();
    }
  }

  /** Returns at once, so that several can start side by side. */
  Program(List<String> classPath, String mainClass, String... arguments) throws IOException {
    this(
        BUILT.resolve("classes") + File.pathSeparator + String.join(File.pathSeparator, classPath),
        mainClass,
        arguments);
  }

  /** Runs some other program, with just this class path. */
  Program(String classPath, String mainClass, String... arguments) throws IOException {
    Path runs = Files.createDirectories(Path.of("target", "programs").toAbsolutePath());
    Path home = Files.createTempDirectory(runs, mainClass.replaceFirst(".*\\.", "") + '-');
    output = home.resolve("output.log");
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Xmx256m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Duser.home=" + home,
            "-Dfile.encoding=UTF-8"));
    command.addAll(
        List.of(
            "-Ddubbo.application.qos-enable=false",
            "-Ddubbo.application.logger=slf4j",
            "-Ddubbo.service.shutdown.wait=1000"));
    command.addAll(
        List.of(
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "--add-opens=java.base/java.math=ALL-UNNAMED"));
    command.addAll(List.of("-cp", classPath, mainClass));
    command.addAll(List.of(arguments));
    process =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
  }

  /** The class path on Covey, with Spring 5.2 and Boot 2.3. */
  static List<String> withOldSpring() throws IOException {
    Stream<String> rest =
        Framework.COVEY.classPath().stream()
            .filter(jar -> !jar.contains("/springframework/") || jar.contains("spring-jcl"));
    return Stream.concat(Stream.of(BUILT.resolve("old-spring") + File.separator + '*'), rest)
        .toList();
  }

  /** The jars of Sentinel, sa-token and Seata. */
  static List<String> libraries() throws IOException {
    return dubbos().filter(LIBRARIES.asPredicate()).toList();
  }

  private static Stream<String> dubbos() throws IOException {
    return entries(Files.readString(BUILT.resolve("classpath.txt")));
  }

  private static Stream<String> entries(String classPath) {
    return Stream.of(classPath.strip().split(File.pathSeparator, -1))
        .filter(entry -> !entry.isEmpty());
  }

  /** What it has reported by the time that it ends. */
  List<String> finish() throws IOException, InterruptedException {
    assertThat(process.waitFor(150, SECONDS)).as("It has ended; see %s", output).isTrue();
    return reported();
  }

  void awaitReport(String line) {
    await()
        .atMost(Duration.ofSeconds(90))
        .failFast("It has ended; see " + output, () -> !process.isAlive())
        .until(() -> reported().contains(line));
  }

  /** Lets it go on from where it waits for input. */
  void proceed() throws IOException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
  }

  /** Sends SIGTERM. */
  void terminate() {
    process.toHandle().destroy();
  }

  String log() throws IOException {
    return new String(Files.readAllBytes(output), UTF_8);
  }

  private List<String> reported() throws IOException {
    return log()
        .lines()
        .filter(line -> line.startsWith("| "))
        .map(line -> line.substring(2))
        .toList();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
