package io.covey;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** The two ways to make a call, which must end alike. */
enum Style {
  BLOCKING,
  FUTURE;

  /** Returns the answer, or throws what the call failed with. */
  String greet(Greeter greeter, String name) {
    if (this == BLOCKING) {
      return greeter.greet(name);
    }
    try {
      return greeter.greetLater(name).join();
    } catch (CompletionException e) {
      throw (RuntimeException) e.getCause();
    }
  }

  /** Starts the call without waiting for it. */
  CompletableFuture<String> start(Greeter greeter, String name) {
    return this == FUTURE
        ? greeter.greetLater(name)
        : CompletableFuture.supplyAsync(
            () -> greeter.greet(name), task -> new Thread(task).start());
  }
}
