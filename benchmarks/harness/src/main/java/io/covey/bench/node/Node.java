package io.covey.bench.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A JVM under test. Obeys each line of standard input, and answers it with a line of standard
 * output. Halts when the input ends or an order fails.
 */
public final class Node {
  private final Framework framework = ServiceLoader.load(Framework.class).findFirst().orElseThrow();
  private final FaultyEcho service = new FaultyEcho();
  private final String registry;
  private Framework.@Nullable References references;
  private @Nullable Echo reference;
  private @Nullable Load load;
  private @Nullable Driver driver;

  private Node(String registry) {
    this.registry = registry;
  }

  /** Takes the registry's address. */
  public static void main(String[] args) {
    PrintStream answers = System.out;
    System.setOut(System.err);
    try (var orders = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      var node = new Node(args[0]);
      for (String order = orders.readLine(); order != null; order = orders.readLine()) {
        answers.println(node.obey(order.split(" ", -1)));
      }
    } catch (Throwable e) {
      LoggerFactory.getLogger(Node.class).error("Halting", e);
    }
    Runtime.getRuntime().halt(1);
  }

  private String obey(String[] words) throws InterruptedException {
    return switch (words[0]) {
      case "attempts" -> String.valueOf(service.attempts());
      case "usage" -> Usage.measure().line();
      case "outcome" -> outcome(words).line();
      case "work" -> work(words).line();
      case "own-work" -> Probes.ownWork().line();
      case "allocated" -> String.valueOf(Probes.allocatedBytes());
      default -> {
        act(words);
        yield "done";
      }
    };
  }

  private void act(String[] words) {
    switch (words[0]) {
      case "serve" ->
          framework.serve(registry, Integer.parseInt(words[1]), service, settings(words));
      case "delay" -> service.delay(Integer.parseInt(words[1]), Long.parseLong(words[2]));
      case "slots" -> service.slots(Integer.parseInt(words[1]), Long.parseLong(words[2]));
      case "throw" -> service.throwAlways(Boolean.parseBoolean(words[1]));
      case "consume" -> references = framework.consume(registry);
      case "refer" -> reference = requireNonNull(references).create(settings(words));
      case "load" ->
          load =
              new Load(
                  requireNonNull(reference),
                  Style.valueOf(words[1]),
                  Integer.parseInt(words[2]),
                  Integer.parseInt(words[3]));
      case "stop" -> requireNonNull(load).stop();
      case "profile" -> Probes.startProfile(words[1]);
      case "stacks" -> Probes.stopProfile(Path.of(words[1]));
      default -> throw new IllegalArgumentException("Unknown order " + words[0]);
    }
  }

  private Readings work(String[] words) throws InterruptedException {
    if (driver == null) {
      driver = new Driver(requireNonNull(reference));
    }
    Duration time = Duration.ofMillis(Long.parseLong(words[2]));
    return driver.run(Workload.valueOf(words[1]), time, Integer.parseInt(words[3]));
  }

  private Outcome outcome(String[] words) throws InterruptedException {
    Outcome outcome =
        requireNonNull(load).await(Integer.parseInt(words[1]), Integer.parseInt(words[2]));
    load = null;
    return outcome;
  }

  /** The words of the form key=value. */
  private static Map<String, String> settings(String[] words) {
    return Arrays.stream(words)
        .map(word -> word.split("=", 2))
        .filter(pair -> pair.length == 2)
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }
}
