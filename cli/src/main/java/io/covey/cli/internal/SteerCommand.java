package io.covey.cli.internal;

import io.covey.rpc.ConfigurationException;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The everyday changes to one provider. Each is an edit of the service's configuration rule. */
abstract class SteerCommand extends Subcommand {
  /**
   * Someone else's edit may come between reading the rule and writing it. This one is then made
   * again on top.
   */
  private static final int MAX_TRIES = 10;

  @Parameters(index = "0", paramLabel = "SERVICE", description = "[group/]interface[:version]")
  private String service = "";

  @Parameters(
      index = "1",
      paramLabel = "ADDRESS",
      description = "The provider's host:port, as covey providers shows it.")
  private String address = "";

  @Option(
      names = "--force",
      description = "Do it even if that takes the last provider, or none is listed at the address.")
  private boolean force;

  abstract ProviderEdit.Goal goal();

  @Override
  final void run(Main main, Terminal terminal) {
    ServiceName name = ServiceName.parse(service);
    if ((name.group() + name.version()).matches(".*[*,].*")) {
      throw ConfigurationException.badValue("The service", service, "one group and one version");
    } else if (!address.matches("(\\[[^\\]\\s]+]|[^\\s:/*]+):[0-9]{1,5}")) {
      throw ConfigurationException.badValue("The address", address, "host:port");
    }
    ProviderEdit.Goal goal = goal();
    try (var session = new Session(main.fleet)) {
      for (int i = 0; i < MAX_TRIES; i++) {
        var edit = new ProviderEdit(session, name, address, goal, force, terminal);
        Optional<String> withoutProvider = edit.withoutProvider();
        if (withoutProvider.isPresent() && !force) {
          throw Exit.NO_PROVIDER_LEFT.because(
              "That would take the last provider of "
                  + withoutProvider.get()
                  + "; --force does it anyway");
        } else if (edit.store()) {
          edit.show();
          withoutProvider.ifPresent(
              calls -> terminal.note("warning: that took the last provider of " + calls));
          return;
        }
      }
    }
    throw Exit.UNAVAILABLE.because(
        "Others keep changing the rule, so nothing was stored; try again");
  }

  @Command(
      name = "disable",
      description = "Stops all calls of a service to one provider.",
      footer = {"%nExample:", "  covey disable com.example.Greeter 192.0.2.1:20880"})
  static final class Disable extends SteerCommand {
    @Override
    ProviderEdit.Goal goal() {
      return new ProviderEdit.Goal(Standing.DISABLED, "true", standing -> !standing.isServing());
    }
  }

  @Command(
      name = "enable",
      description = "Lets calls go to a disabled provider again.",
      footer = {"%nExample:", "  covey enable com.example.Greeter 192.0.2.1:20880"})
  static final class Enable extends SteerCommand {
    @Override
    ProviderEdit.Goal goal() {
      return new ProviderEdit.Goal(Standing.DISABLED, null, Standing::isServing);
    }
  }

  @Command(
      name = "weight",
      description = "Sets one provider's share of a service's calls.",
      footer = {
        "%nExamples:",
        "  covey weight com.example.Greeter 192.0.2.1:20880 10",
        "  covey weight com.example.Greeter 192.0.2.1:20880 default"
      })
  static final class Weight extends SteerCommand {
    @Parameters(
        index = "2",
        paramLabel = "N",
        description = "0 or more, where most providers have 100; or default, to undo this command.")
    private String weight = "";

    @Override
    ProviderEdit.Goal goal() {
      if (weight.equals("default")) {
        return new ProviderEdit.Goal(Standing.WEIGHT, null, standing -> true);
      } else if (!weight.matches("[0-9]{1,6}")) {
        throw ConfigurationException.badValue(
            "The weight", weight, "a whole number from 0 to 999999, or default");
      }
      int wanted = Integer.parseInt(weight);
      return new ProviderEdit.Goal(
          Standing.WEIGHT, String.valueOf(wanted), standing -> standing.weight() == wanted);
    }
  }
}
