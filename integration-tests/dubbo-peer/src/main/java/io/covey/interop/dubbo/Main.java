package io.covey.interop.dubbo;

import io.covey.interop.Call;
import io.covey.interop.Peer;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Reads calls of {@link Peer} from standard input and writes their replies to standard output.
 * Halts when the input ends, as it does however the test's JVM dies.
 */
final class Main {
  private Main() {}

  /** Takes the application's name and the registry's address. */
  public static void main(String[] args) throws IOException {
    var replies = new ObjectOutputStream(System.out);
    replies.flush();
    System.setOut(System.err);

    // Dubbo works on another thread, so that this one sees the end of input even if Dubbo hangs.
    ExecutorService worker = Executors.newSingleThreadExecutor();
    int port = freePort();
    var peer = CompletableFuture.supplyAsync(() -> new DubboPeer(args[0], args[1], port), worker);
    try (var calls = new ObjectInputStream(System.in)) {
      while (true) {
        Call call = (Call) calls.readObject();
        peer.thenApplyAsync(call::applyTo, worker)
            .thenAccept(reply -> write(replies, reply))
            .exceptionally(Main::halt);
      }
    } catch (IOException | ClassNotFoundException e) {
      halt(e);
    }
  }

  /** Dubbo's own choice starts at 20880 and is racy between JVMs that start together. */
  private static int freePort() throws IOException {
    try (var socket = new ServerSocket(0)) {
      return socket.getLocalPort();
    }
  }

  private static void write(ObjectOutputStream replies, Peer.Reply reply) {
    try {
      replies.writeObject(reply);
      replies.reset();
      replies.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static @Nullable Void halt(Throwable reason) {
    LoggerFactory.getLogger(Main.class).warn("Halting", reason);
    Runtime.getRuntime().halt(1);
    return null;
  }
}
