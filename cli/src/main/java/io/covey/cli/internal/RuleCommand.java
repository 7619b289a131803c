package io.covey.cli.internal;

import io.covey.cluster.internal.rule.RuleKey;
import io.covey.internal.text.Secrets;
import io.covey.internal.text.Text;
import io.covey.registry.internal.store.RegistryAdmin;
import io.covey.rpc.ConfigurationException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "rule",
    description = "Lists, reads, checks, sets and deletes rules.",
    subcommands = {
      RuleCommand.ListAll.class,
      RuleCommand.Get.class,
      RuleCommand.Check.class,
      RuleCommand.Store.class,
      RuleCommand.Delete.class
    },
    footer = {
      "%nA key is one of:",
      "  INTERFACE:VERSION:GROUP.condition-router  APPLICATION.condition-router",
      "  INTERFACE:VERSION:GROUP.configurators     APPLICATION.configurators",
      "                                            APPLICATION.tag-router",
      "%nExample:",
      "  covey rule set com.example.Greeter::.condition-router canary.yaml"
    })
final class RuleCommand {

  /** A subcommand about one rule. */
  abstract static class OfOne extends Subcommand {
    @Parameters(index = "0", paramLabel = "KEY", description = "See covey rule --help.")
    private String name = "";

    final RuleKey key() {
      return RuleKey.parse(name)
          .orElseThrow(
              () ->
                  ConfigurationException.badValue(
                      "The key",
                      name,
                      "INTERFACE:VERSION:GROUP or APPLICATION, then .condition-router or .configurators; or APPLICATION.tag-router"));
    }
  }

  @Command(
      name = "list",
      description = "Lists the rules, and says which are not valid.",
      footer = {"%nExample:", "  covey rule list --json"})
  static final class ListAll extends Subcommand {
    @Override
    void run(Main main, Terminal terminal) {
      var rows = new ArrayList<Row>();
      try (var session = new Session(main.fleet)) {
        for (String name : session.rules(RegistryAdmin::ruleKeys)) {
          RuleKey.parse(name)
              .ifPresent(
                  key -> session.read(key).data().ifPresent(data -> rows.add(row(key, data))));
        }
      }
      terminal.show(rows, "No rules");
    }

    private static Row row(RuleKey key, byte[] data) {
      String problem = null;
      try {
        RuleFiles.checked(key, data);
      } catch (Exit.Failure e) {
        problem = e.getMessage();
      }
      return new Row()
          .with("key", key.toString())
          .with("kind", key.kind().name().toLowerCase(Locale.ROOT))
          .with("scope", key.service() == null ? "application" : "service")
          .with("problem", problem);
    }
  }

  @Command(
      name = "get",
      description = "Prints a rule.",
      footer = {"%nExample:", "  covey rule get shop.tag-router > tags.yaml"})
  static final class Get extends OfOne {
    @Override
    void run(Main main, Terminal terminal) {
      RuleKey key = key();
      String text;
      try (var session = new Session(main.fleet)) {
        StoredRule stored = session.read(key);
        text = stored.text().orElseThrow(stored::missing);
      }
      terminal.show(
          new Row().with("key", key.toString()).with("text", text),
          () -> text.lines().forEach(terminal::line));
      if (text.lines().anyMatch(line -> !SafeText.escaped(Secrets.hide(line)).equals(line))) {
        terminal.note(
            "warning: secrets are hidden and control characters spelled out, so this is not an exact copy");
      }
    }
  }

  @Command(
      name = "check",
      description = "Validates a rule and, given a registry, says whom it would leave.",
      footer = {"%nExample:", "  covey rule check shop.tag-router tags.yaml --application web"})
  static final class Check extends OfOne {
    @Parameters(
        index = "1",
        arity = "0..1",
        paramLabel = "FILE",
        description = "The rule, or - for standard input. The default is the stored rule.")
    private @Nullable String file;

    @Mixin private ConsumerOptions consumer = new ConsumerOptions();

    @Override
    void run(Main main, Terminal terminal) {
      RuleKey key = key();
      byte[] given = file == null ? null : RuleFiles.read(file, main.in);
      if (given != null && main.fleet.registry().isEmpty()) {
        RuleReport.ofText(key, RuleFiles.checked(key, given))
            .show(terminal, false, "The rule is valid, as far as can be told without a registry");
        return;
      } else if (given != null) {
        RuleFiles.checkUnlessMasked(key, given);
      }
      try (var session = new Session(main.fleet, consumer.settings())) {
        StoredRule stored = session.read(key);
        String text =
            given == null
                ? RuleFiles.checked(key, stored.data().orElseThrow(stored::missing))
                : RuleFiles.checkedFor(stored, given);
        RuleReport report =
            RuleReport.ofFleet(session, stored, text, consumer.isDescribed(), terminal);
        report.show(terminal, false, "The rule is valid");
        if (report.withoutProvider().isPresent()) {
          throw Exit.NO_PROVIDER_LEFT.because(
              "The rule leaves no provider for " + report.withoutProvider().get());
        }
      }
    }
  }

  @Command(
      name = "set",
      description = "Checks a rule, and stores it unless it would leave nobody.",
      footer = {"%nExample:", "  covey rule set com.example.Greeter::.configurators timeout.yaml"})
  static final class Store extends OfOne {
    @Parameters(
        index = "1",
        paramLabel = "FILE",
        description = "The rule, or - for standard input.")
    private String file = "";

    @Option(names = "--force", description = "Store it even if some calls would have no provider.")
    private boolean force;

    @Option(
        names = "--expect",
        paramLabel = "FILE",
        description =
            "Store it only if rule get still prints what this file holds. An empty file stands for no rule.")
    private @Nullable String expected;

    @Mixin private ConsumerOptions consumer = new ConsumerOptions();

    @Override
    void run(Main main, Terminal terminal) {
      RuleKey key = key();
      byte[] given = RuleFiles.read(file, main.in);
      RuleFiles.checkUnlessMasked(key, given);
      try (var session = new Session(main.fleet, consumer.settings())) {
        StoredRule stored = session.read(key);
        if (expected != null && !stored.isShownAs(readCopy(expected, main))) {
          throw changedMeanwhile(key);
        }
        String text = RuleFiles.checkedFor(stored, given);
        RuleReport report =
            RuleReport.ofFleet(session, stored, text, consumer.isDescribed(), terminal);
        Optional<String> withoutProvider = report.withoutProvider();
        if (withoutProvider.isPresent() && !force) {
          report.show(terminal, false, "Nothing was stored");
          throw Exit.NO_PROVIDER_LEFT.because(
              "The rule would leave no provider for "
                  + withoutProvider.get()
                  + "; --force stores it anyway");
        } else if (!stored.replace(session, text)) {
          throw changedMeanwhile(key);
        }
        report.show(terminal, true, "Stored " + key);
        withoutProvider.ifPresent(
            calls -> terminal.note("warning: no provider is left for " + calls));
      }
    }

    private static String readCopy(String file, Main main) {
      try {
        return Text.decode(RuleFiles.read(file, main.in));
      } catch (IllegalArgumentException e) {
        throw Exit.BAD_INPUT.because("Cannot read " + file + ": " + e.getMessage());
      }
    }

    private static Exit.Failure changedMeanwhile(RuleKey key) {
      return Exit.UNAVAILABLE.because(
          "The rule "
              + key
              + " has changed since it was read, so nothing was stored; look at it with rule get, and try again");
    }
  }

  @Command(
      name = "delete",
      description = "Deletes a rule.",
      footer = {"%nExample:", "  covey rule delete shop.tag-router"})
  static final class Delete extends OfOne {
    @Override
    void run(Main main, Terminal terminal) {
      RuleKey key = key();
      StoredRule stored;
      try (var session = new Session(main.fleet)) {
        stored = session.read(key);
        if (!session.rules(admin -> admin.deleteRule(key.toString()))) {
          throw stored.missing();
        }
      }
      stored.warningAbout(null).ifPresent(warning -> terminal.note("warning: " + warning));
      // What was deleted is shown, so that it can be put back.
      List<String> diff = stored.diffTo(null);
      terminal.show(
          new Row().with("key", key.toString()).with("deleted", true).with("diff", diff),
          () -> {
            diff.forEach(terminal::line);
            terminal.line("Deleted " + key);
          });
    }
  }
}
