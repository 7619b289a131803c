package io.covey.spring.internal.model;

import io.covey.rpc.ConfigurationException;
import java.util.List;
import java.util.function.Supplier;

/** Says in which element the mistake is when a builder, which sees only parameters, objects. */
final class Blame {
  private Blame() {}

  /**
   * Runs a step of start-up.
   *
   * @param suspects the elements that feed the step; the first is named unless the message quotes
   *     another's setting
   */
  static <R> R on(List<ConfigElement> suspects, Supplier<R> step) {
    try {
      return step.get();
    } catch (ConfigurationException e) {
      String message = String.valueOf(e.getMessage());
      throw suspects.stream()
          .filter(suspect -> isQuoted(suspect, message))
          .findFirst()
          .orElse(suspects.get(0))
          .error(e);
    }
  }

  /** Whether the message is about a registry address: about its protocol or its first server. */
  private static boolean mentions(String message, String address) {
    String protocol = address.replaceFirst("://.*", "");
    String firstServer = address.replaceFirst("[,;|?].*", "").replaceFirst(".*(//|@)", "");
    return message.contains('"' + protocol + '"') || message.contains(firstServer);
  }

  private static boolean isQuoted(ConfigElement suspect, String message) {
    if (suspect.kind() == Kind.SSL) {
      return message.startsWith("ssl.");
    }
    String address = suspect.get("address");
    if (address != null && mentions(message, address)) {
      return true;
    }
    return ElementParameters.of(suspect).entrySet().stream()
        .anyMatch(set -> message.contains(set.getKey() + " is \"" + set.getValue() + '"'));
  }
}
