package io.covey.cli.internal;

import io.covey.cluster.internal.rule.RuleBook;
import io.covey.internal.call.Futures;
import io.covey.internal.call.GenericCall;
import io.covey.internal.text.Text;
import io.covey.rpc.Attempt;
import io.covey.rpc.GenericException;
import io.covey.rpc.GenericService;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "call",
    description = "Makes a generic call, and shows each attempt.",
    footer = {
      "%nExamples:",
      "  covey call com.example.Greeter greet '[\"Ada\"]'",
      "  covey call eu/com.example.Shop:2.0 find '[7]' --types long --cluster forking"
    })
final class CallCommand extends Subcommand {
  @Mixin private CallOptions options = new CallOptions();
  @Mixin private ConsumerOptions consumer = new ConsumerOptions();

  @Option(
      names = "--cluster",
      paramLabel = "STRATEGY",
      description =
          "Such as failover or broadcast. The default is one attempt, unless retries is set.")
  private @Nullable String cluster;

  @Option(
      names = "--url",
      paramLabel = "ADDRESS",
      description = "Call the provider at host:port, and ask no registry.")
  private @Nullable String url;

  @Override
  void run(Main main, Terminal terminal) {
    GenericCall call = options.call();
    ServiceName service = options.service();
    Map<String, String> settings = consumer.settings();
    if (settings.containsKey("failback.store")) {
      throw Exit.BAD_INPUT.because(
          "call takes no failback.store, as it would send the calls that wait there");
    }
    boolean once =
        cluster == null
            && Stream.concat(settings.keySet().stream(), options.attachments().keySet().stream())
                .noneMatch(key -> key.matches("(.+\\.)?(cluster|retries)"));
    if (cluster != null) {
      settings.put(call.method() + ".cluster", cluster);
    } else if (once) {
      // Someone who types one call means one, whatever providers and rules say of retries.
      settings.put(call.method() + ".cluster", "failfast");
    }
    if (url != null) {
      settings.put("url", url);
    }
    boolean direct = settings.containsKey("url");
    try (var session =
        direct ? Session.direct(main.fleet, settings) : new Session(main.fleet, settings)) {
      if (!direct) {
        List<URL> providers = session.requireProviders(session.consumer(service));
        warnIfNobodyHas(
            settings.getOrDefault(ConsumerOptions.TAG, ""), providers, session, terminal);
      }
      GenericService reference = session.refer(service);
      options.attachments().forEach(RpcContext.getClientAttachment()::setAttachment);
      Object value = null;
      Exit.Failure failure = null;
      try {
        value = reference.$invokeAsync(call.method(), call.typeNames(), call.values()).join();
      } catch (CompletionException e) {
        failure = failure(Futures.unwrap(e), once);
      }
      List<AttemptLog.Entry> attempts = session.attempts.await();
      if (failure == null && attempts.stream().noneMatch(AttemptLog.Entry::answered)) {
        failure =
            Exit.FAILED.because(
                "No provider answered: the result is the strategy's or a mock's, and nothing is retried later");
      }
      show(terminal, rows(attempts), value, failure);
      if (failure != null) {
        throw failure;
      }
    }
  }

  /** Untagged providers would answer, and so seem to prove that the tagged one works. */
  private static void warnIfNobodyHas(
      String tag, List<URL> providers, Session session, Terminal terminal) {
    if (tag.isEmpty() || tag.equals("*")) {
      return;
    }
    RuleBook book = session.ruleBook(terminal);
    if (providers.stream()
        .flatMap(provider -> book.tagsOf(provider).stream())
        .noneMatch(ruling -> ruling.value().equals(tag))) {
      terminal.note("warning: no provider has the tag " + tag);
    }
  }

  private static Exit.Failure failure(Throwable thrown, boolean once) {
    if (!(thrown instanceof RpcException failure)) {
      return Exit.THREW.because(
          "The method threw "
              + (thrown instanceof GenericException ? thrown.getMessage() : thrown));
    }
    // The message's other lines list all attempts, which the table shows already.
    String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    List<Attempt> attempts = failure.getAttempts();
    if (!attempts.isEmpty()) {
      String last = Text.printable(attempts.get(attempts.size() - 1).failure().getMessage());
      reason = once ? "The call failed: " + last : reason + ". The last attempt: " + last;
    }
    return (failure.isNoInvokerAvailableAfterFilter() ? Exit.NO_PROVIDER_LEFT : Exit.FAILED)
        .because(reason);
  }

  private static List<Row> rows(List<AttemptLog.Entry> attempts) {
    long first = attempts.stream().mapToLong(AttemptLog.Entry::startNanos).min().orElse(0);
    var rows = new ArrayList<Row>();
    for (AttemptLog.Entry attempt : attempts) {
      rows.add(
          new Row()
              .with("attempt", rows.size() + 1)
              .with("provider", attempt.provider().getAddress())
              .with("start_ms", Row.millis(attempt.startNanos() - first))
              .with("took_ms", Row.millis(attempt.endNanos() - attempt.startNanos()))
              .with("outcome", attempt.outcome())
              .with("detail", attempt.detail()));
    }
    return rows;
  }

  private static void show(
      Terminal terminal,
      List<Row> attempts,
      @Nullable Object value,
      Exit.@Nullable Failure failure) {
    terminal.show(
        new Row()
            .with("attempts", attempts)
            .withVerbatim("result", value)
            .with("error", failure == null ? null : failure.getMessage()),
        () -> {
          terminal.table(attempts);
          if (failure == null || value != null) {
            terminal.line("");
            terminal.json(value);
          }
        });
  }
}
