package io.covey.bench.fleet;

import io.covey.bench.node.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A registry, a consumer and some providers. Closing it ends them all. */
public final class Fleet implements AutoCloseable {
  /** Small and quick to warm up, so that several JVMs on few cores disturb each other little. */
  private static final List<String> JVM_FLAGS =
      List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

  private static final int CALLS_PER_SECOND = 300;

  private final List<String> providerArguments;
  private final List<ProviderJvm> providers = new ArrayList<>();
  private final Contender contender;
  private final String providerSettings;
  private final Path folder;
  private final RegistryServer registry;
  private final ConsumerJvm consumer;
  private int nextPort = 20880;

  /** Starts ZooKeeper and the consumer. Settings are of the form key=value. */
  public Fleet(Contender contender, String... providerSettings) throws IOException {
    this(contender, contender, providerSettings);
  }

  /** A fleet whose providers may be of another framework than its consumer. */
  public Fleet(Contender contender, Contender serving, String... providerSettings)
      throws IOException {
    this(Ensemble::new, contender, serving, providerSettings);
  }

  public static Fleet onNacos(Contender contender) throws IOException {
    return new Fleet(Nacos::new, contender, contender);
  }

  private Fleet(
      Function<Path, RegistryServer> registryIn,
      Contender contender,
      Contender serving,
      String... providerSettings)
      throws IOException {
    this.contender = contender;
    this.providerSettings = String.join(" ", providerSettings);

    Path runs = Files.createDirectories(Path.of("benchmarks", "target", "runs").toAbsolutePath());
    folder = Files.createTempDirectory(runs, contender.id() + "-");
    System.err.println(contender.title() + " logs to " + folder);
    registry = registryIn.apply(folder);
    providerArguments = arguments(serving, registry);
    registry.start();
    consumer =
        new ConsumerJvm(
            arguments(contender, registry), folder.resolve("consumer"), CALLS_PER_SECOND);
    consumer.ask("consume");
  }

  private static List<String> arguments(Contender contender, RegistryServer registry)
      throws IOException {
    var arguments = new ArrayList<>(JVM_FLAGS);
    arguments.addAll(
        List.of("-cp", registry.classPath(contender), Node.class.getName(), registry.address()));
    return arguments;
  }

  /** The consumer's framework. */
  public Contender contender() {
    return contender;
  }

  public RegistryServer registry() {
    return registry;
  }

  /** Only for a fleet on ZooKeeper. */
  public Ensemble ensemble() {
    return (Ensemble) registry;
  }

  public ConsumerJvm consumer() {
    return consumer;
  }

  /** The living providers, oldest first. */
  public List<ProviderJvm> providers() {
    return providers.stream().filter(Jvm::isAlive).toList();
  }

  /** Starts providers side by side, each on a new port, and waits until they are registered. */
  public List<ProviderJvm> addProviders(int count) {
    var added = new ArrayList<ProviderJvm>();
    for (int i = 0; i < count; i++) {
      int port = nextPort++;
      var provider = new ProviderJvm(providerArguments, folder.resolve("provider-" + port), port);
      providers.add(provider);
      added.add(provider);
      provider.send("serve " + port + " " + providerSettings);
    }
    added.forEach(Jvm::answer);
    Wait.require("new providers to register", () -> added.stream().allMatch(this::isRegistered));
    return added;
  }

  public ProviderJvm addProvider() {
    return addProviders(1).get(0);
  }

  /** Kills a provider, if it lives, and takes it out of the registry at once. */
  public void discard(ProviderJvm provider) {
    provider.kill();
    registry.forget(provider.port());
    providers.remove(provider);
  }

  /** Undoes all faults, and leaves that many providers, alive and registered. */
  public void restore(int count) {
    registry.start();
    for (ProviderJvm provider : List.copyOf(providers)) {
      if (!provider.isAlive() || !isRegistered(provider) || providers.indexOf(provider) >= count) {
        discard(provider);
      }
    }
    addProviders(count - providers.size());
    delay(0, Duration.ZERO);
  }

  public boolean isRegistered(ProviderJvm provider) {
    return registry.lists(provider.port());
  }

  /** Has every provider delay this share of its attempts. */
  public void delay(int percent, Duration time) {
    providers().forEach(provider -> provider.delay(percent, time));
  }

  /** How many attempts have reached the living providers. */
  public long attempts() {
    return providers().stream().mapToLong(ProviderJvm::attempts).sum();
  }

  @Override
  public void close() {
    consumer.kill();
    providers.forEach(Jvm::kill);
    registry.stop();
  }
}
