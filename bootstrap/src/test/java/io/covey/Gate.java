package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;

/** Holds the calls that reach it until it is opened. */
final class Gate implements AutoCloseable {
  private final CompletableFuture<Void> reached = new CompletableFuture<>();
  private final CompletableFuture<Void> opened = new CompletableFuture<>();

  /** Waits for the gate to open, then returns the answer. */
  String pass(String answer) {
    reached.complete(null);
    opened.join();
    return answer;
  }

  void awaitCall() {
    assertThat(reached).succeedsWithin(Fleet.PATIENCE);
  }

  void open() {
    opened.complete(null);
  }

  @Override
  public void close() {
    open();
  }
}
