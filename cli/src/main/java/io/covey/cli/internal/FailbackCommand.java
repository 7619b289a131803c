package io.covey.cli.internal;

import io.covey.cluster.internal.failback.FailbackStore;
import io.covey.cluster.internal.failback.StoredCall;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "failback",
    description = "Looks after a durable failback store, while its consumer is stopped.",
    subcommands = {
      FailbackCommand.ListAll.class,
      FailbackCommand.Retry.class,
      FailbackCommand.Drop.class
    },
    footer = {"%nExample:", "  covey failback list /var/lib/web/failback"})
final class FailbackCommand {
  /** A subcommand on a folder that holds a store. */
  abstract static class OnStore extends Subcommand {
    @Parameters(index = "0", paramLabel = "FOLDER", description = "The reference's failback.store.")
    private Path folder = Path.of("");

    abstract void run(Path folder, Terminal terminal) throws IOException;

    @Override
    final void run(Main main, Terminal terminal) throws IOException {
      // Checked first, because opening a store creates it if it is missing.
      if (!Files.exists(folder.resolve("format"))) {
        throw Files.isDirectory(folder) && !Files.isReadable(folder)
            ? Exit.UNAVAILABLE.because(folder + " may not be read; run this as the consumer's user")
            : Exit.NOT_FOUND.because("There is no failback store in " + folder);
      }
      try {
        run(folder, terminal);
      } catch (ConfigurationException e) {
        throw Exit.UNAVAILABLE.because(
            String.valueOf(e.getMessage())
                .replace("give each a folder of its own", "stop that consumer first"));
      }
    }
  }

  /** A subcommand that changes the chosen calls, all of which must be there. */
  abstract static class OnCalls extends OnStore {
    @Parameters(index = "1..*", paramLabel = "ID", description = "Calls, as list shows them.")
    private List<String> ids = new ArrayList<>();

    @Option(names = "--dead", description = "All dead letters, in place of ids.")
    private boolean dead;

    abstract void change(FailbackStore store, Terminal terminal) throws IOException;

    @Override
    final void run(Path folder, Terminal terminal) throws IOException {
      try (FailbackStore store = FailbackStore.open(folder)) {
        change(store, terminal);
      }
    }

    final List<StoredCall> chosen(FailbackStore store) throws IOException {
      if (dead != ids.isEmpty()) {
        throw Exit.BAD_INPUT.because("Give either the ids of calls or --dead");
      }
      List<StoredCall> calls =
          store.list().stream()
              .filter(
                  call ->
                      dead
                          ? call.progress().state() == StoredCall.State.DEAD
                          : ids.contains(call.id()))
              .toList();
      for (String id : ids) {
        if (calls.stream().noneMatch(call -> call.id().equals(id))) {
          throw Exit.NOT_FOUND.because("There is no call " + id + "; nothing was changed");
        }
      }
      return calls;
    }
  }

  @Command(
      name = "list",
      description = "Lists waiting calls and dead letters, without their arguments.",
      footer = {"%nExample:", "  covey failback list /var/lib/web/failback --json"})
  static final class ListAll extends OnStore {
    @Override
    void run(Path folder, Terminal terminal) throws IOException {
      terminal.show(FailbackStore.peek(folder).stream().map(ListAll::row).toList(), "No calls");
    }

    private static Row row(StoredCall call) {
      StoredCall.Request request = call.request();
      return new Row()
          .with("id", call.id())
          .with("state", call.progress().state().name().toLowerCase(Locale.ROOT))
          .with("target", call.target())
          .with("method", request == null ? null : request.method())
          .with("queued", Instant.ofEpochMilli(call.queuedMillis()).toString())
          .with("retried", call.progress().retried())
          .with("retries", call.retries())
          .with("reason", call.progress().reason());
    }
  }

  @Command(
      name = "retry",
      description = "Has calls sent at the consumer's next start, even if they may have run.",
      footer = {"%nExample:", "  covey failback retry /var/lib/web/failback --dead"})
  static final class Retry extends OnCalls {
    @Option(
        names = "--target",
        paramLabel = "TARGET",
        description = "Hand them to this target, written as list shows one.")
    private @Nullable String target;

    @Override
    void change(FailbackStore store, Terminal terminal) throws IOException {
      var rows = new ArrayList<Row>();
      int unsendable = 0;
      for (StoredCall call : chosen(store)) {
        boolean queued =
            (target == null || store.retarget(call.id(), target)) && store.requeue(call.id());
        rows.add(
            new Row()
                .with("id", call.id())
                .with("outcome", queued ? "waiting" : "nothing to send"));
        unsendable += queued ? 0 : 1;
      }
      terminal.show(rows, "No dead letters");
      if (unsendable > 0) {
        throw Exit.FAILED.because(
            unsendable
                + " of the calls were never encoded or are damaged, and can only be dropped");
      }
    }
  }

  @Command(
      name = "drop",
      description = "Removes calls for good.",
      footer = {"%nExample:", "  covey failback drop /var/lib/web/failback --dead"})
  static final class Drop extends OnCalls {
    @Override
    void change(FailbackStore store, Terminal terminal) throws IOException {
      var rows = new ArrayList<Row>();
      for (StoredCall call : chosen(store)) {
        store.delete(call.id());
        rows.add(new Row().with("id", call.id()).with("outcome", "dropped"));
      }
      terminal.show(rows, "No dead letters");
    }
  }
}
