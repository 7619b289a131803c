package io.covey.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.LogManager;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code covey} command, and the options that all its subcommands take. */
@Command(
    name = "covey",
    description = "Looks at and steers a fleet of Covey and Dubbo applications.",
    versionProvider = Version.class,
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit codes:%n",
    subcommands = {
      ZooKeeperCommand.class,
      ServicesCommand.class,
      ApplicationsCommand.class,
      ProvidersCommand.class,
      ConsumersCommand.class,
      CallCommand.class,
      ExplainCommand.class,
      SteerCommand.Disable.class,
      SteerCommand.Enable.class,
      SteerCommand.Weight.class,
      RuleCommand.class,
      FailbackCommand.class
    },
    footer = {
      "%nExamples:",
      "  export COVEY_REGISTRY=zookeeper://127.0.0.1:2181",
      "  covey services",
      "  covey call com.example.Greeter greet '[\"Ada\"]'",
      "  covey explain --help"
    })
public final class Main {
  @Mixin final FleetOptions fleet;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON, for scripts.")
  private boolean json;

  @Option(
      names = {"-h", "--help"},
      scope = ScopeType.INHERIT,
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  final InputStream in;
  private final Map<String, String> environment;
  private final PrintWriter out;
  private final PrintWriter err;

  private Main(Map<String, String> environment, InputStream in, PrintWriter out, PrintWriter err) {
    this.environment = environment;
    this.fleet = new FleetOptions(environment);
    this.in = in;
    this.out = out;
    this.err = err;
  }

  public static void main(String[] args) {
    System.setProperty("slf4j.provider", Warnings.class.getName());
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    // The gRPC inside the Nacos client logs there.
    LogManager.getLogManager().reset();
    var out = new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true);
    var err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
    System.exit(run(List.of(args), System.getenv(), System.in, out, err));
  }

  /** Runs one command, and returns its exit code. */
  public static int run(
      List<String> args,
      Map<String, String> environment,
      InputStream in,
      PrintWriter out,
      PrintWriter err) {
    var main = new Main(environment, in, out, err);
    if (args.stream().anyMatch(Main::isGarbled)
        || isGarbled(main.fleet.registry() + main.fleet.configCenter())) {
      return main.report(
          Exit.BAD_INPUT.because(
              "An argument has characters that this locale cannot hold, so nothing was done; set LC_ALL=C.UTF-8, or write them in JSON as \\uXXXX"));
    }
    var commandLine = new CommandLine(main);
    var codes = new LinkedHashMap<String, String>();
    for (Exit exit : Exit.values()) {
      codes.put(String.valueOf(exit.code), exit.meaning);
    }
    commandLine.getCommandSpec().usageMessage().exitCodeList(codes);
    return commandLine
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (e, given) -> {
              String command = e.getCommandLine().getCommandSpec().qualifiedName();
              return main.report(
                  Exit.BAD_INPUT.because(e.getMessage() + "; see " + command + " --help"));
            })
        .setExecutionExceptionHandler((e, command, parsed) -> main.report(e))
        .execute(args.isEmpty() ? new String[] {"--help"} : args.toArray(String[]::new));
  }

  /**
   * Java decodes arguments by the locale, and puts this mark in place of each byte that does not
   * fit.
   */
  private static boolean isGarbled(String argument) {
    return argument.indexOf('\uFFFD') >= 0;
  }

  private int report(Exception e) {
    Exit exit =
        e instanceof Exit.Failure failure
            ? failure.exit
            : e instanceof ConfigurationException ? Exit.BAD_INPUT : Exit.BUG;
    terminal()
        .note(
            exit == Exit.BUG
                ? e.toString()
                : FleetOptions.inTermsOfOptions(String.valueOf(e.getMessage())));
    if (exit == Exit.BUG && !Text.isOff(environment.get("COVEY_DEBUG"))) {
      Stream.of(e.getStackTrace()).forEach(frame -> err.println("  at " + frame));
    }
    return exit.code;
  }

  Terminal terminal() {
    return new Terminal(out, err, json);
  }
}
