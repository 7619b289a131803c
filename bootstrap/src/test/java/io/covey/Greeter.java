package io.covey;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The same call twice, so that a test can make it in each {@link Style}. */
interface Greeter {
  String greet(String name);

  CompletableFuture<String> greetLater(String name);

  /** An implementation that holds no thread while a call waits for its answer. */
  static Greeter later(Function<String, CompletableFuture<String>> answer) {
    return new Greeter() {
      @Override
      public String greet(String name) {
        return answer.apply(name).join();
      }

      @Override
      public CompletableFuture<String> greetLater(String name) {
        return answer.apply(name);
      }
    };
  }

  /** An implementation that answers both methods on the serving thread. */
  static Greeter of(UnaryOperator<String> answer) {
    return new Greeter() {
      @Override
      public String greet(String name) {
        return answer.apply(name);
      }

      @Override
      public CompletableFuture<String> greetLater(String name) {
        return CompletableFuture.supplyAsync(() -> answer.apply(name), Runnable::run);
      }
    };
  }
}
