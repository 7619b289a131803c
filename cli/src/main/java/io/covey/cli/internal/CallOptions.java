package io.covey.cli.internal;

import io.covey.internal.call.GenericCall;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The call that {@code call} makes and {@code explain} explains. */
final class CallOptions {
  @Parameters(index = "0", paramLabel = "SERVICE", description = "[group/]interface[:version]")
  private String service = "";

  @Parameters(index = "1", paramLabel = "METHOD", description = "The method's name.")
  private String method = "";

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "ARGUMENTS",
      description = "A JSON array. The default is none.")
  private String arguments = "[]";

  @Option(
      names = "--types",
      split = ",",
      paramLabel = "TYPE",
      description = "The parameter types, which an overloaded method needs.")
  private String @Nullable [] types;

  @Option(
      names = {"-a", "--attachment"},
      paramLabel = "KEY=VALUE",
      description = "An attachment of the call.")
  private Map<String, String> attachments = new LinkedHashMap<>();

  ServiceName service() {
    return ServiceName.parse(service);
  }

  GenericCall call() {
    try {
      return new GenericCall(method, types, JsonArguments.parse(arguments));
    } catch (IllegalArgumentException e) {
      throw Exit.BAD_INPUT.because(e.getMessage());
    }
  }

  Map<String, Object> attachments() {
    return Map.copyOf(attachments);
  }
}
