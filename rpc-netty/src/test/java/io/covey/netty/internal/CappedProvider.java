package io.covey.netty.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.protocol.Server;
import io.covey.rpc.Result;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * A provider in a JVM of its own, whose memory is capped. It answers a number with that many bytes,
 * and anything else with "served".
 */
final class CappedProvider implements AutoCloseable {
  private final Process process;
  private final BufferedReader output;
  private final int port;

  /** Takes the application's settings, and the JVM's flags. */
  CappedProvider(String settings, String... flags) throws IOException {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(flags));
    command.addAll(
        List.of("-XX:+ExitOnOutOfMemoryError", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), Main.class.getName(), settings));
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    output = process.inputReader();
    port = Integer.parseInt(hear());
  }

  private String hear() {
    return output
        .lines()
        .filter(line -> line.startsWith("> "))
        .findFirst()
        .orElseThrow()
        .substring(2);
  }

  private String tell(String order) throws IOException {
    process.outputWriter().append(order).append('\n').flush();
    return hear();
  }

  Peer dial() throws IOException {
    return Peer.dial(port);
  }

  /** The body of a request, given what follows the method's parameter types. */
  static byte[] request(byte[] rest) throws IOException {
    return Peer.join(
        Peer.hessian("2.0.2", Wire.SHOP.name(), "0.0.0", "any", "Ljava/lang/Object;"), rest);
  }

  void useUpDirectMemory() throws IOException {
    tell("hog");
  }

  /** Whether every request has been answered, or soon is. */
  boolean drains() throws IOException {
    return Boolean.parseBoolean(tell("drain"));
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }

  /** Serves until its input ends. */
  static final class Main extends Wire {
    public static void main(String[] args) throws IOException {
      var main = new Main();
      main.provider = main.protocol(args[0]);
      Server server = main.listen("");
      export(
          server,
          "",
          call ->
              Result.of(
                  call.getArguments()[0] instanceof Integer size ? new byte[size] : "served"));
      System.out.println("> " + server.port());
      var hogged = new ArrayList<ByteBuffer>();
      var orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String order = orders.readLine(); order != null; order = orders.readLine()) {
        for (int size = 1 << 20; order.equals("hog") && size > 0; ) {
          try {
            hogged.add(ByteBuffer.allocateDirect(size));
          } catch (OutOfMemoryError full) {
            size /= 1024;
          }
        }
        System.out.println(
            "> " + (order.equals("hog") ? hogged.size() : server.drain(Duration.ofSeconds(30))));
      }
      Runtime.getRuntime().halt(0);
    }
  }
}
