package example.programs;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The service of most programs. */
public interface Desk {
  String ask(String question);

  CompletableFuture<String> askLater(String question);

  void tell(String news);

  List<String> names();
}
