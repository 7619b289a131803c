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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code covey} command, and the options that all its subcommands take. */
@Command(
    name = "covey",
    description = "Looks at and steers a fleet of Covey and Dubbo applications.",
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit codes:%n",
    subcommands = {
      ZooKeeperCommand.class,
      ServicesCommand.class,
      ProvidersCommand.class,
      CallCommand.class,
      ExplainCommand.class,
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
  @Option(
      names = {"-r", "--registry"},
      scope = ScopeType.INHERIT,
      paramLabel = "ADDRESS",
      description =
          "Such as zookeeper://host:2181 or nacos://host:8848. The default is COVEY_REGISTRY.")
  private @Nullable String registry;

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

  private int report(Exception e) {
    Exit exit =
        e instanceof Exit.Failure failure
            ? failure.exit
            : e instanceof ConfigurationException ? Exit.BAD_INPUT : Exit.BUG;
    terminal().note(exit == Exit.BUG ? e.toString() : String.valueOf(e.getMessage()));
    if (exit == Exit.BUG && !Text.isOff(environment.get("COVEY_DEBUG"))) {
      Stream.of(e.getStackTrace()).forEach(frame -> err.println("  at " + frame));
    }
    return exit.code;
  }

  Terminal terminal() {
    return new Terminal(out, err, json);
  }

  /** Empty if none was given. */
  String registry() {
    return (registry == null ? environment.getOrDefault("COVEY_REGISTRY", "") : registry).strip();
  }
}
