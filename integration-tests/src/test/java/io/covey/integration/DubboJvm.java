package io.covey.integration;

import io.covey.interop.Call;
import io.covey.interop.Peer;
import io.covey.interop.ValuePeer;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Real Dubbo in a JVM of its own. Its log is in a folder of {@code target/dubbo}. */
final class DubboJvm implements AutoCloseable {
  private static final long ANSWER_SECONDS = 150;

  private final Process process;
  private final Path log;
  private final ObjectOutputStream calls;
  private ObjectInputStream replies;

  /** Returns at once, so that several can start side by side; the first use waits. */
  DubboJvm(DubboVersion version, String application, String registry, String... jvmFlags)
      throws IOException {
    this(version, application, registry, List.of(), jvmFlags);
  }

  /** The same, with more classes ahead of Dubbo's own. */
  DubboJvm(
      DubboVersion version,
      String application,
      String registry,
      List<Path> classes,
      String... jvmFlags)
      throws IOException {
    Path runs = Files.createDirectories(Path.of("target", "dubbo").toAbsolutePath());
    Path home = Files.createTempDirectory(runs, application + '-');
    log = home.resolve("dubbo.log");

    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    // Standard output carries the replies.
    command.addAll(List.of("-Xlog:disable", "-XX:+DisplayVMOutputToStderr"));
    command.add("-Duser.home=" + home);
    command.add("-Ddubbo.application.qos-enable=false");
    command.add("-Ddubbo.application.logger=slf4j");
    command.addAll(List.of(jvmFlags));
    boolean needsNacos = (registry + command).contains("nacos://");
    command.addAll(version.jvmArguments(needsNacos ? withNacosClient(classes) : classes));
    command.addAll(List.of("io.covey.interop.dubbo.Main", application, registry));
    process =
        new ProcessBuilder(command).directory(home.toFile()).redirectError(log.toFile()).start();
    calls = new ObjectOutputStream(process.getOutputStream());
  }

  /** Dubbo's own jar does not bring it. */
  private static List<Path> withNacosClient(List<Path> classes) {
    Stream<Path> client =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(
                Pattern.compile(
                        "/alibaba/nacos/|/httpcomponents/|/commons-codec/|/commons-logging/|/spring-jcl/|/jackson/core/|/io/prometheus/|/micrometer/|/hdrhistogram/|/latencyutils/")
                    .asPredicate())
            .map(Path::of);
    return Stream.concat(classes.stream(), client).toList();
  }

  Peer peer() {
    return (Peer) values();
  }

  ValuePeer values() {
    return (ValuePeer)
        Proxy.newProxyInstance(
            Peer.class.getClassLoader(),
            new Class<?>[] {Peer.class, ValuePeer.class},
            (proxy, method, arguments) -> {
              if (method.getDeclaringClass() == Object.class) {
                return method.invoke(this, arguments);
              }
              Peer.Reply reply = exchange(Call.of(method, arguments, Map.of()));
              if (reply.thrown() != null) {
                throw reply.thrown();
              }
              return reply.value();
            });
  }

  private synchronized Peer.Reply exchange(Call call) {
    // Reading a pipe ignores interrupts, so only the end of the process ends a wait.
    var answered = new CompletableFuture<Void>().orTimeout(ANSWER_SECONDS, TimeUnit.SECONDS);
    answered.exceptionally(
        timeout -> {
          close();
          return null;
        });
    try {
      calls.writeObject(call);
      calls.reset();
      calls.flush();
      if (replies == null) {
        replies = new ObjectInputStream(process.getInputStream());
      }
      return (Peer.Reply) replies.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("Dubbo did not answer " + call.method() + "; see " + log, e);
    } finally {
      answered.complete(null);
    }
  }

  /** Starts its orderly shutdown, as an operator's signal does. */
  void terminate() {
    // Process.destroy would also close its input, which halts it.
    process.toHandle().destroy();
  }

  /** Kills it, without a word to the registry or to its consumers. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
