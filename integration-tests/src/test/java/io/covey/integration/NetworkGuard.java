package io.covey.integration;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.Map;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Real Dubbo listens on every address, so its tests run only in a namespace, or when asked to. */
final class NetworkGuard implements ExecutionCondition {
  private static final String OPT_IN = "covey.hostNetwork";

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    ConditionEvaluationResult verdict = judge(System.getenv(), Boolean.getBoolean(OPT_IN));
    if (verdict.isDisabled()) {
      // Surefire shows no reasons and sends System.err to a file, but passes this on.
      new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8)
          .println(
              "Skipping " + context.getDisplayName() + ". " + verdict.getReason().orElseThrow());
    }
    return verdict;
  }

  static ConditionEvaluationResult judge(Map<String, String> environment, boolean optedIn) {
    String namespace = environment.getOrDefault("COVEY_NAMESPACE", "only Maven on Linux makes one");
    if (namespace.equals("ready") || optedIn) {
      return ConditionEvaluationResult.enabled("Dubbo may use this network");
    }
    String message =
        ("Real Dubbo needs a network namespace, and there is none: %s. To let it listen on this"
                + " machine's own addresses instead, add -D%s=true")
            .formatted(namespace, OPT_IN);
    if (Boolean.parseBoolean(environment.get("CI"))) {
      throw new IllegalStateException(message);
    }
    return ConditionEvaluationResult.disabled(message);
  }
}
