package io.covey.cli.internal;

import io.covey.internal.text.Text;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The attempts of one call, in the order in which they began. Thread-safe. */
final class AttemptLog {
  private final List<CompletableFuture<Entry>> entries = new CopyOnWriteArrayList<>();

  /** One attempt. It was answered if the method returned or threw. */
  record Entry(
      URL provider,
      long startNanos,
      long endNanos,
      boolean answered,
      String outcome,
      @Nullable String detail) {}

  CompletableFuture<Result> record(URL provider, Supplier<CompletableFuture<Result>> attempt) {
    var entry = new CompletableFuture<Entry>();
    entries.add(entry);
    long start = System.nanoTime();
    return attempt
        .get()
        .whenComplete(
            (result, thrown) -> {
              long end = System.nanoTime();
              if (thrown != null) {
                RpcException failure = RpcException.from(thrown);
                entry.complete(
                    new Entry(
                        provider,
                        start,
                        end,
                        false,
                        failure.getKind().words(),
                        Text.printable(failure.getMessage())));
              } else {
                Throwable exception = result.getException();
                entry.complete(
                    exception == null
                        ? new Entry(provider, start, end, true, "ok", null)
                        : new Entry(
                            provider,
                            start,
                            end,
                            true,
                            "threw",
                            Text.printable(exception.getMessage())));
              }
            });
  }

  /** Waits for forks and hedges that lost, each of which ends within its timeout. */
  List<Entry> await() {
    return entries.stream().map(CompletableFuture::join).toList();
  }
}
