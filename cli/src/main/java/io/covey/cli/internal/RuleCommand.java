package io.covey.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.cluster.internal.rule.RuleKey;
import io.covey.internal.extension.Extensions;
import io.covey.internal.text.Text;
import io.covey.registry.internal.store.RegistryAdmin;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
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
  /** ZooKeeper drops the connection at a request of 1 MB. */
  private static final int MAX_BYTES = 1_000_000;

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

    final byte[] stored(Session session) {
      String key = key().toString();
      return session.admin(admin -> admin.readRule(key)).orElseThrow(this::missing);
    }

    final Exit.Failure missing() {
      return Exit.NOT_FOUND.because("There is no rule " + name);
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
      try (var session = new Session(main.registry())) {
        for (String name : session.admin(RegistryAdmin::ruleKeys)) {
          RuleKey.parse(name)
              .ifPresent(
                  key ->
                      session
                          .admin(admin -> admin.readRule(name))
                          .ifPresent(data -> rows.add(row(key, data))));
        }
      }
      terminal.show(rows, "No rules");
    }

    private static Row row(RuleKey key, byte[] data) {
      String problem = null;
      try {
        checked(key, data);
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
      try (var session = new Session(main.registry())) {
        text = readable(stored(session));
      }
      terminal.show(
          new Row().with("key", key.toString()).with("text", text),
          () -> text.lines().forEach(terminal::line));
      if (text.lines()
          .anyMatch(line -> !SafeText.escaped(SafeText.withoutSecrets(line)).equals(line))) {
        terminal.note(
            "warning: secrets are hidden and control characters spelled out, so this is not an exact copy");
      }
    }

    /**
     * Decodes a rule even if its encoding is wrong, because that is the rule that an operator most
     * needs to see.
     */
    private static String readable(byte[] data) {
      try {
        return Text.decode(data);
      } catch (IllegalArgumentException otherEncoding) {
        return new String(data, UTF_8);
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
      String given = file == null ? null : checked(key, read(file, main));
      if (given != null && main.registry().isEmpty()) {
        show(
            terminal,
            key,
            List.of(),
            false,
            "The rule is valid. With a registry, this also says whom it would leave");
        return;
      }
      try (var session = new Session(main.registry(), consumer.settings())) {
        String text = given == null ? checked(key, stored(session)) : given;
        var preview = new RulePreview(session, key, text, consumer.isDescribed());
        show(terminal, key, rows(preview, terminal), false, "The rule is valid");
        Optional<String> withoutProvider = preview.withoutProvider();
        if (withoutProvider.isPresent()) {
          throw Exit.NO_PROVIDER_LEFT.because(
              "The rule leaves no provider for " + withoutProvider.get());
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

    @Mixin private ConsumerOptions consumer = new ConsumerOptions();

    @Override
    void run(Main main, Terminal terminal) {
      RuleKey key = key();
      String text = checked(key, read(file, main));
      try (var session = new Session(main.registry(), consumer.settings())) {
        var preview = new RulePreview(session, key, text, consumer.isDescribed());
        Optional<String> withoutProvider = preview.withoutProvider();
        if (withoutProvider.isPresent() && !force) {
          show(terminal, key, preview.rows(), false, "Nothing was stored");
          throw Exit.NO_PROVIDER_LEFT.because(
              "The rule would leave no provider for "
                  + withoutProvider.get()
                  + "; --force stores it anyway");
        }
        session.admin(
            admin -> {
              admin.writeRule(key.toString(), text);
              return key;
            });
        show(terminal, key, rows(preview, terminal), true, "Stored " + key);
        withoutProvider.ifPresent(
            calls -> terminal.note("warning: no provider is left for " + calls));
      }
    }
  }

  @Command(
      name = "delete",
      description = "Deletes a rule.",
      footer = {"%nExample:", "  covey rule delete shop.tag-router"})
  static final class Delete extends OfOne {
    @Override
    void run(Main main, Terminal terminal) {
      String key = key().toString();
      try (var session = new Session(main.registry())) {
        if (!session.admin(admin -> admin.deleteRule(key))) {
          throw missing();
        }
      }
      terminal.show(
          new Row().with("key", key).with("deleted", true), () -> terminal.line("Deleted " + key));
    }
  }

  private static byte[] read(String file, Main main) {
    try (InputStream in = file.equals("-") ? main.in : Files.newInputStream(Path.of(file))) {
      return in.readNBytes(MAX_BYTES + 1);
    } catch (IOException | InvalidPathException e) {
      throw Exit.BAD_INPUT.because(
          "Cannot read "
              + file
              + ": "
              + (e instanceof NoSuchFileException ? "there is no such file" : e));
    }
  }

  /** Validates a rule, and returns the text to store. */
  private static String checked(RuleKey key, byte[] data) {
    try {
      if (data.length > MAX_BYTES || Text.decode(data).getBytes(UTF_8).length > MAX_BYTES) {
        throw new IllegalArgumentException("it has more than " + MAX_BYTES + " bytes");
      }
      return key.check(Text.decode(data), new Extensions(RuleCommand.class.getClassLoader()));
    } catch (IllegalArgumentException e) {
      throw Exit.BAD_INPUT.because("The rule is not valid: " + e.getMessage());
    }
  }

  private static List<Row> rows(RulePreview preview, Terminal terminal) {
    List<Row> rows = preview.rows();
    if (rows.isEmpty()) {
      terminal.note(
          "warning: the rule concerns no service that has a provider now; is its key right?");
    }
    return rows;
  }

  private static void show(
      Terminal terminal, RuleKey key, List<Row> effects, boolean stored, String summary) {
    terminal.show(
        new Row().with("key", key.toString()).with("stored", stored).with("effects", effects),
        () -> {
          terminal.table(effects);
          terminal.line(summary);
        });
  }
}
