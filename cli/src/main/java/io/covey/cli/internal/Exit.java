package io.covey.cli.internal;

import org.jspecify.annotations.Nullable;

/** How a command ended. Scripts rely on the codes, so they never change. */
enum Exit {
  OK(0, "Done"),
  FAILED(1, "A call or $echo failed, or a stored call cannot be sent"),
  BAD_INPUT(2, "An option, argument, setting or rule is wrong"),
  UNAVAILABLE(3, "The registry, store or port is unreachable, in use, or refuses"),
  NOT_FOUND(4, "There is no such provider, rule, store or stored call"),
  NO_PROVIDER_LEFT(5, "Routing leaves, or the rule would leave, no provider"),
  THREW(6, "The service method threw an exception"),
  BUG(70, "A fault in this tool; COVEY_DEBUG=1 shows its stack trace");

  final int code;
  final String meaning;

  Exit(int code, String meaning) {
    this.code = code;
    this.meaning = meaning;
  }

  Failure because(@Nullable String message) {
    return new Failure(this, message);
  }

  /** Ends a command with one line on standard error. */
  static final class Failure extends RuntimeException {
    final Exit exit;

    private Failure(Exit exit, @Nullable String message) {
      super(message);
      this.exit = exit;
    }
  }
}
