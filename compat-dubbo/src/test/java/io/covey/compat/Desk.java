package io.covey.compat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** The service of these tests. */
public interface Desk {
  String ask(String question);

  CompletableFuture<String> askLater(String question);

  List<String> names();

  /** Answers as a test tells it to. */
  record Clerk(String name, UnaryOperator<String> answers) implements Desk {
    Clerk(String name) {
      this(name, question -> name);
    }

    @Override
    public String ask(String question) {
      return answers.apply(question);
    }

    @Override
    public CompletableFuture<String> askLater(String question) {
      return CompletableFuture.completedFuture(ask(question));
    }

    @Override
    public List<String> names() {
      return List.of(ask("names"));
    }
  }
}
